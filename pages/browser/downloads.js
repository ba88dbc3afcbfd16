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

  return {
    csv: (item) => save(`${item.name}.csv`, csvOf(dataenrich.unpack(item.table))),
    // Gives anything that the author should know about the file.
    async image(name, image, format) {
      const svg = () => ({ file: new Blob([image.svg], { type: "image/svg+xml" }) });
      const { file, remark = "" } = await { svg, png: dataenrich.pngOf, pdf: dataenrich.pdfOf }[format](image);
      save(`${name}.${format}`, file);
      return remark;
    },
    page: (name, file) => save(`${name}.html`, file),
  };
})();
