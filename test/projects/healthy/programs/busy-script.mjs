for (let page = 1; page <= 30; page++) {
  await (await fetch(`https://api.github.com/users/user${page}`)).json();
  // Work between two calls holds up neither.
  for (const end = performance.now() + 30; performance.now() < end;);
}
