// Makes the page that moves with no server.
const asset = async (name) => (await fetch(new URL(`dataenrich-assets/${name}`, document.baseURI))).text();

// One file that needs no server: our own scripts, without Plotly, and every step of the slider.
export async function pageOf(title, moving) {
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
