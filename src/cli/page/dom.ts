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

export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}`);
  return element;
}

/** Changes only what differs, so that focus, selection and scrolling survive an update. */
export function render(id: string, ...children: Child[]): void {
  patchChildren(byId(id), h('div', ...children));
}

function patchChildren(shown: Node, wanted: Node): void {
  const wantedChildren = Array.from(wanted.childNodes);
  while (shown.childNodes.length > wantedChildren.length) shown.lastChild?.remove();
  wantedChildren.forEach((child, index) => {
    const old = shown.childNodes[index];
    if (!old) shown.appendChild(child);
    else if (old.nodeName !== child.nodeName) old.replaceWith(child);
    else if (old instanceof HTMLElement && child instanceof HTMLElement) patchElement(old, child);
    else if (old.nodeValue !== child.nodeValue) old.nodeValue = child.nodeValue;
  });
}

function patchElement(shown: HTMLElement, wanted: HTMLElement): void {
  for (const name of shown.getAttributeNames()) if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  for (const { name, value } of wanted.attributes) {
    if (shown.getAttribute(name) !== value) setAttribute(shown, name, value);
  }
  patchChildren(shown, wanted);
}
