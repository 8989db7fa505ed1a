import { visible } from '../../report/format';

export type Child = Node | string | false | undefined;

const SPACE_BEFORE_UNIT = /(?<=\d) (?=(?:ms|s|min|h)\b)/g;
const asText = (text: string): string => visible(text).replace(SPACE_BEFORE_UNIT, '\u00a0');

/** Makes an element from `tag.class.class`. A string always becomes text, never markup. */
export function h(selector: string, ...children: Child[]): HTMLElement {
  const [tag = 'div', ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const child of children) if (child) element.append(typeof child === 'string' ? asText(child) : child);
  return element;
}

export function withAttributes(element: HTMLElement, attributes: Record<string, string>): HTMLElement {
  for (const [name, value] of Object.entries(attributes)) setAttribute(element, name, value);
  return element;
}

function setAttribute(element: HTMLElement, name: string, value: string): void {
  // The content security policy refuses a style attribute, but not the same text set through the object model.
  if (name === 'style') element.style.cssText = value;
  else element.setAttribute(name, value);
}

/** An element with a key stays the same element when its siblings come, go or change places. */
export const keyed = (key: string, element: HTMLElement): HTMLElement =>
  withAttributes(element, { 'data-key': key });

const actions = new WeakMap<Element, () => void>();

export function onPress(element: HTMLElement, action: () => void): HTMLElement {
  actions.set(element, action);
  return element;
}

export const button = (label: string, action: () => void): HTMLElement => onPress(h('button', label), action);

/** Runs the action of what was clicked, and says whether it had one. */
export function press(event: Event): boolean {
  const action = event
    .composedPath()
    .map((target) => target instanceof Element && actions.get(target))
    .find(Boolean);
  if (action) action();
  return Boolean(action);
}

/** Where the focus goes when a link has led to a view. */
export const heading = (selector: string, ...children: Child[]): HTMLElement =>
  withAttributes(h(`${selector}.lead`, ...children), { tabindex: '-1' });

export const panel = (title: string, note: string, ...children: Child[]): HTMLElement =>
  keyed(title, h('section.panel', h('h2', `${title} `, h('small', note)), ...children));

export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element;
}

/** Changes only what differs, so that focus, selection and scrolling survive an update. */
export function render(id: string, ...children: Child[]): void {
  const focused = document.activeElement;
  patchChildren(byId(id), h('div', ...children));
  // An element that is moved loses the focus.
  if (focused instanceof HTMLElement && focused !== document.activeElement)
    focused.focus({ preventScroll: true });
}

/** Children without a key are told apart by their place among those of their kind. */
function childrenByKey(parent: Node): Map<string, ChildNode> {
  const counts = new Map<string, number>();
  return new Map(
    Array.from(parent.childNodes, (child) => {
      const kind = `${child.nodeName} ${child instanceof HTMLElement ? child.dataset.key : ''}`;
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
      return [`${counts.get(kind)} ${kind}`, child];
    }),
  );
}

function patchChildren(shown: Node, wanted: Node): void {
  const [before, after] = [childrenByKey(shown), childrenByKey(wanted)];
  for (const [key, old] of before) if (!after.has(key)) old.remove();
  let next = shown.firstChild;
  for (const [key, child] of after) {
    const old = before.get(key);
    if (old === next) next = old.nextSibling;
    else shown.insertBefore(old ?? child, next);
    if (old instanceof HTMLElement && child instanceof HTMLElement) patchElement(old, child);
    else if (old && old.nodeValue !== child.nodeValue) old.nodeValue = child.nodeValue;
  }
}

function patchElement(shown: HTMLElement, wanted: HTMLElement): void {
  const action = actions.get(wanted);
  if (action) actions.set(shown, action);
  else actions.delete(shown);
  for (const name of shown.getAttributeNames()) if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  for (const { name, value } of wanted.attributes) {
    if (shown.getAttribute(name) !== value) setAttribute(shown, name, value);
  }
  patchChildren(shown, wanted);
}
