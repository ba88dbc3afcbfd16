// An image as a PDF of its own size, with vector lines, real text and its font embedded.
dataenrich.pdfOf = (() => {
  const FONT = "Arimo";
  const UNSET = /[\p{Script=Hebrew}\p{Script=Arabic}]/u; // jsPDF does not order or join these rightly
  const SHARPNESS = 6; // of words that are drawn as a picture

  // The library and its font are large, so they wait for the first PDF.
  async function load() {
    const src = new URL("dataenrich-assets/pdf-library.js", document.baseURI);
    await new Promise((onload, fail) => {
      const onerror = () => fail(new Error("The server did not answer. Try again."));
      document.head.append(dataenrich.make("script", { src, onload, onerror }));
    });
    for (const [weight, bytes] of Object.entries(window.dataenrichFonts)) {
      document.fonts.add(new FontFace(FONT, Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0)), { weight }));
    }
  }

  function shape(tag, attributes, ...children) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.append(...children);
    return element;
  }

  // Plotly pads a subscript with spaces of no width, and the font has no raised dots.
  const tidy = (words) => words.replaceAll("\u200b", "").replaceAll("⋯", "…").normalize();

  // Each stretch of a text that has one style and one line, at the place that the browser gave it.
  function* runsOf(text) {
    const nodes = document.createTreeWalker(text, NodeFilter.SHOW_TEXT);
    for (let at = 0, node; (node = nodes.nextNode()); at += node.length) {
      const words = tidy(node.data);
      if (!words.trim()) continue;
      const boxes = Array.from({ length: node.length }, (_, index) => text.getExtentOfChar(at + index));
      const [x, right] = [Math.min(...boxes.map((box) => box.x)), Math.max(...boxes.map((box) => box.x + box.width))];
      const { fontSize, fontWeight, fill } = getComputedStyle(node.parentNode);
      const weight = fontWeight > 500 ? "bold" : "normal";
      yield { words, x, y: text.getStartPositionOfChar(at).y, width: right - x, size: parseFloat(fontSize), weight, fill };
    }
  }

  const typeOf = ({ words, x, y, size, weight, fill }, tag) =>
    shape("text", { x, y, fill, "font-family": `"${tag}+${FONT}-${weight}"`, "font-size": size, "xml:space": "preserve" }, words);

  function pictureOf({ words, x, y, width, size, weight, fill }) {
    const canvas = dataenrich.make("canvas", { width: SHARPNESS * width + 1, height: SHARPNESS * 1.5 * size });
    Object.assign(canvas.getContext("2d"), { font: `${weight} ${SHARPNESS * size}px ${dataenrich.FONT}`, fillStyle: fill })
      .fillText(words, 0, SHARPNESS * 1.1 * size, canvas.width);
    return shape("image", { href: canvas.toDataURL(), x, y: y - 1.1 * size, width, height: 1.5 * size });
  }

  return async ({ svg: source, width, height }) => {
    if (!window.dataenrichFonts) await load();
    const orientation = width > height ? "landscape" : "portrait";
    const pdf = new window.jspdf.jsPDF({ unit: "mm", format: [width, height], orientation, compress: true, putOnlyUsedFonts: true });
    // Only the letters in use are embedded. A tag keeps them apart from another figure's in one paper.
    const tag = String.fromCharCode(...Array.from({ length: 6 }, () => 65 + 26 * Math.random()));
    for (const [weight, bytes] of Object.entries(window.dataenrichFonts)) {
      pdf.addFileToVFS(weight, bytes);
      pdf.addFont(weight, `${tag}+${FONT}-${weight}`, "normal");
    }
    const glyphs = pdf.setFont(`${tag}+${FONT}-normal`).getFont().metadata;
    const canSet = (words) => !UNSET.test(words) && [...words].every((letter) => glyphs.characterToGlyph(letter.codePointAt(0)));
    const svg = document.body.appendChild(new DOMParser().parseFromString(source, "image/svg+xml").documentElement);
    svg.style.cssText = "position: fixed; left: -9999px; font-kerning: none; text-rendering: geometricPrecision";
    const texts = [...svg.querySelectorAll("text")];
    try {
      texts.filter((text) => canSet(tidy(text.textContent))).forEach((text) => (text.style.fontFamily = FONT));
      const runs = texts.map((text) => [...runsOf(text)]);
      texts.forEach((text, at) => {
        const parts = runs[at].map((run) => (canSet(run.words) ? typeOf(run, tag) : pictureOf(run)));
        text.replaceWith(shape("g", { transform: text.getAttribute("transform") ?? "" }, ...parts));
      });
      await pdf.svg(svg, { width, height });
      const drawn = runs.flat().find((run) => !canSet(run.words));
      const remark = drawn && `Its font cannot set “${drawn.words}”, so such lines are pictures. SVG keeps them as text.`;
      return { file: pdf.output("blob"), remark };
    } finally {
      svg.remove();
    }
  };
})();
