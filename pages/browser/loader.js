// The Streamlit component itself. It is sent with every figure, so the rest is fetched, once.
const load = (name) =>
  new Promise((onload, onerror) => {
    const src = new URL(`dataenrich-assets/${name}`, document.baseURI);
    document.head.append(Object.assign(document.createElement("script"), { src, async: false, onload, onerror }));
  });

export default function (component) {
  window.dataenrichLoaded ??= Promise.all(["plotly.js", "draw.js", "motion.js", "frame.js"].map(load));
  window.dataenrichLoaded.then(() => window.dataenrich.mount(component));
}
