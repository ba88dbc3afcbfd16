// Saving a figure as an image, or its numbers as CSV.
dataenrich.download = (() => {
  function save(name, content) {
    const href = URL.createObjectURL(content);
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  }

  function blobOf(dataUrl) {
    const body = dataUrl.slice(dataUrl.indexOf(",") + 1);
    if (dataUrl.startsWith("data:image/svg")) {
      return new Blob([decodeURIComponent(body)], { type: "image/svg+xml" });
    }
    return new Blob([Uint8Array.from(atob(body), (c) => c.charCodeAt(0))], { type: "image/png" });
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

  return async (item, figure, format, { size, titled }) => {
    if (format === "csv") return save(`${item.name}.csv`, csvOf(dataenrich.unpack(item.table)));
    const image = await dataenrich.image(figure, format, size, titled);
    return save(`${item.name}${size === "page" ? "" : `-${size}`}.${format}`, blobOf(image));
  };
})();
