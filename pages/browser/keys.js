// The arrow keys move through the story. In a presentation a clicker does too, which sends Page Up
// and Page Down. There, forward plays the game to its end before it goes on; on a page with no steps
// the keys move its first slider; and Escape leaves, unless it closes a menu.
(() => {
  const FORWARD = { ArrowRight: true, ArrowLeft: false };
  const CLICKER = { PageDown: true, PageUp: false, ArrowDown: true, ArrowUp: false };
  const presenting = () => getComputedStyle(document.documentElement).getPropertyValue("--presenting");
  const button = (key) => document.querySelector(`.st-key-controls .st-key-${key} button`);

  function step(forward) {
    const play = forward && presenting() && [button("truth"), button("deal")].find((one) => one && !one.disabled);
    const turn = play || button(forward ? "next" : "back");
    if (turn) return turn.click();
    const key = forward ? "ArrowRight" : "ArrowLeft";
    const slider = document.querySelector(".st-key-controls input[type=range]");
    return ["keydown", "keyup"].forEach((type) => slider?.dispatchEvent(new KeyboardEvent(type, { key, bubbles: true })));
  }

  addEventListener("keydown", (event) => {
    if (!event.isTrusted || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (event.key === "Escape" && !document.querySelector("[role=menu], [role=listbox]")) button("exit")?.click();
    const forward = presenting() ? { ...FORWARD, ...CLICKER }[event.key] : button("next") ? FORWARD[event.key] : undefined;
    const inControl = event.target.closest("input, select, textarea, pre, [role=menu]") && event.key.startsWith("Arrow");
    if (forward === undefined || inControl || event.target.closest(".pad")) return;
    event.preventDefault();
    event.stopPropagation();
    step(forward);
  }, { capture: true });

  // A slider that was dragged would otherwise keep the arrow keys.
  addEventListener("pointerup", () => {
    if (presenting()) setTimeout(() => document.activeElement.type === "range" && document.activeElement.blur());
  });
})();
