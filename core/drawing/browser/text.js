// A figure's words: measured, wrapped and escaped.
window.dataenrich = (() => {
  const FONT = '"Helvetica Neue", Arial, "Liberation Sans", sans-serif';
  const ruler = document.createElement("canvas").getContext("2d");
  const measured = new Map();

  const line = (fontSize) => Math.round(fontSize * 1.3);

  const escape = (text) =>
    text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;")
      .replace(/σ²_([SB])/g, "σ²<sub>$1</sub>");

  function measure(text, size, bold = false) {
    const key = `${size} ${bold} ${text}`;
    if (measured.size > 5000) measured.clear();
    if (!measured.has(key)) {
      ruler.font = `${bold ? "bold " : ""}${size}px ${FONT}`;
      measured.set(key, ruler.measureText(text).width);
    }
    return measured.get(key);
  }

  // Names often differ only at one end, so the cut is made in the middle. Where it can, the end
  // starts with a whole word, or "female: 1" might be left as "male: 1".
  function shorten(text, size, room, bold) {
    let shown = text;
    for (let keep = Math.min(text.length, 200) - 1; keep > 1; keep--) {
      if (measure(shown, size, bold) <= room) break;
      const from = text.length - Math.floor(keep / 2);
      const end = text.slice(Math.max(text.indexOf(" ", from - 1), from));
      shown = `${text.slice(0, keep - end.length)}…${end}`;
    }
    return shown;
  }

  function wrap(text, size, room, bold = false) {
    const lines = [];
    for (const word of text.split(" ").map((word) => shorten(word, size, room, bold))) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length && measure(longer, size, bold) <= room) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines.map(escape);
  }

  return { FONT, line, escape, measure, shorten, wrap };
})();
