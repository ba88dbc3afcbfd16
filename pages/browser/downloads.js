// Saving a figure as an image or as a page that moves, or its numbers as CSV.
dataenrich.download = (() => {
  function save(name, content) {
    const href = URL.createObjectURL(content);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  }

  // Excel needs the byte-order mark to see UTF-8.
  function csvOf(table) {
    const columns = table.map(({ name, values, runs }) =>
      ({ name, values: values ?? runs.flatMap(([text, length]) => Array(length).fill(text)) }));
    const cell = (value) => {
      if (typeof value === "string") return `"${value.replaceAll('"', '""')}"`;
      return Number.isNaN(value) ? "" : String(value).replace("Infinity", "inf");
    };
    const rows = columns[0].values.map((_, row) => columns.map(({ values }) => values[row]));
    const lines = [columns.map(({ name }) => name), ...rows].map((row) => row.map(cell).join(","));
    return new Blob([`\ufeff${lines.join("\r\n")}\r\n`], { type: "text/csv" });
  }

  const asset = async (name) => (await fetch(new URL(`dataenrich-assets/${name}`, document.baseURI))).text();

  // One file that needs no server: our own scripts, without Plotly, and every step of the slider.
  async function pageOf(title, moving) {
    const scripts = await Promise.all(["draw.js", "sketch.js", "pad.js", "film.js", "moving.js"].map(asset));
    const heading = Object.assign(document.createElement("title"), { textContent: title }).outerHTML;
    const data = JSON.stringify(moving).replaceAll("<", "\\u003c");
    const policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
    return new Blob([
      '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
      '<meta name="viewport" content="width=device-width, initial-scale=1">',
      `<meta http-equiv="Content-Security-Policy" content="${policy}">${heading}</head><body>`,
      "<noscript>This figure needs JavaScript.</noscript>",
      `<script>window.moving = ${data};\n${scripts.join("\n")}</script></body></html>`,
    ], { type: "text/html" });
  }

  return {
    csv: (item) => save(`${item.name}.csv`, csvOf(dataenrich.unpack(item.table))),
    // Gives anything that the author should know about the file.
    async image(name, image, format) {
      const svg = () => ({ file: new Blob([image.svg], { type: "image/svg+xml" }) });
      const { file, remark = "" } = await { svg, png: dataenrich.pngOf, pdf: dataenrich.pdfOf }[format](image);
      save(`${name}.${format}`, file);
      return remark;
    },
    page: async (name, title, moving) => save(`${name}.html`, await pageOf(title, moving)),
  };
})();
