// One move by the visitor makes one entry in the history. Streamlit writes a new page's path and its
// settings one after the other, and Back would otherwise stop between them, at an address never seen.
(() => {
  const push = history.pushState.bind(history);
  let moved = true;
  for (const type of ["pointerdown", "keydown", "click", "input"]) addEventListener(type, () => (moved = true), { capture: true });
  history.pushState = (...entry) => {
    if (moved) push(...entry);
    else history.replaceState(...entry);
    moved = false;
  };
})();
