// A figure's words: measured, wrapped and escaped. They are never cut short.
window.dataenrich = (() => {
  const FONT = '"Helvetica Neue", Arial, "Liberation Sans", sans-serif';
  // Where a line may break, from the best place to the worst. The last resort is between letters.
  const PHRASES = /(?<=[,/] )/;
  const WORDS = [/(?<=\s)(?<!\u00a0)/, /(?<=[\u00a0_/-])|(?=\[)/];
  const letters = new Intl.Segmenter();
  const ruler = document.createElement("canvas").getContext("2d");
  const measured = new Map();

  const line = (fontSize) => Math.round(fontSize * 1.3);

  // XML can hold no control character or half of a pair, and Plotly would fill in a "%{name}".
  const escape = (text) =>
    text.replace(/[\t-\r]/g, " ").replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
      .replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;").replace(/%\{/g, "%&#123;")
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

  function pieces(text, fits, [place, ...worse]) {
    if (fits(text)) return [text];
    if (!place) return Array.from(letters.segment(text), ({ segment }) => segment);
    return text.split(place).flatMap((piece) => pieces(piece, fits, worse));
  }

  // Lines of plain text. With `phrases`, they end at commas, if that takes no more of them.
  function wrap(text, size, room, { bold = false, phrases = false } = {}) {
    const fits = (part) => measure(part.trimEnd(), size, bold) <= room;
    const lines = [];
    for (const piece of pieces(text, fits, phrases ? [PHRASES, ...WORDS] : WORDS)) {
      if (lines.length && fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
      else lines.push(piece);
    }
    if (phrases && lines.length > wrap(text, size, room, { bold }).length) return wrap(text, size, room, { bold });
    return lines.map((one) => one.trim()).filter(Boolean);
  }

  const widest = (lines, size, bold) => Math.max(0, ...lines.map((one) => measure(one, size, bold)));
  const markup = (lines, bold) => lines.map((one) => (bold ? `<b>${escape(one)}</b>` : escape(one))).join("<br>");

  return { FONT, line, escape, measure, wrap, widest, markup };
})();
