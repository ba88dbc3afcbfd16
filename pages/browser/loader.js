// The Streamlit component itself. It is sent with every figure, so the rest is fetched, once.
const SCRIPTS = ["plotly.js", "draw.js", "sketch.js", "pad.js", "film.js", "pdf.js", "png.js", "downloads.js", "live.js", "portable.js", "editor.js", "export.js", "panel.js", "player.js", "keys.js", "history.js", "frame.js"];
const RETRY_MS = 1500;

const fetchScript = (name) =>
  new Promise((resolve) => {
    const src = new URL(`dataenrich-assets/${name}`, document.baseURI);
    const script = Object.assign(document.createElement("script"), { src });
    script.onload = () => resolve(true);
    script.onerror = () => (script.remove(), resolve(false));
    document.head.append(script);
  });

// Each script needs those before it, except that the small ones do not wait for Plotly.
async function loadInOrder(names) {
  for (const name of names) {
    while (!(await fetchScript(name))) {
      for (const place of document.querySelectorAll(".dataenrich-loading")) {
        place.textContent = "The figures' script did not load. Trying again…";
      }
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

export default function (component) {
  const parent = component.parentElement;
  if (window.dataenrichReady) return window.dataenrich.mount(component);
  window.dataenrichLoaded ??= Promise.all([SCRIPTS.slice(0, 1), SCRIPTS.slice(1)].map(loadInOrder));
  parent.loading ??= parent.appendChild(document.createElement("p"));
  Object.assign(parent.loading, { className: "dataenrich-loading", role: "status" });
  window.dataenrichLoaded.then(() => {
    window.dataenrichReady = true;
    parent.loading.remove();
    window.dataenrich.mount(component);
  });
}
