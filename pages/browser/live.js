// Makes the page follow a slider while it is held. Streamlit tells the server only on release, so
// this reads the sliders, asks the server for the slots in view, and hands each to its frame.
//
// The sliders are the truth. What the page's own run sent is shown only while it agrees with them,
// so an answer that comes late never pulls the picture back.
dataenrich.live = (() => {
  const SHORTEST_MS = 20; // between two requests
  const frames = new Set();
  let played = {}; // a setting that the play button holds
  let asking = false;

  const labelOf = (name) =>
    document.querySelector(`.st-key-widget_${name} input[type=range]:enabled`)?.getAttribute("aria-valuetext");

  // Pictures of a visitor's own data come with the page, one for each step of their slider.
  function showFromFilm(frame) {
    const { slider, film } = frame.live;
    const label = labelOf(slider);
    if (film[label] && frame.shown !== label) frame.showLive(film[label], label);
  }

  function held({ sliders, values }) {
    const found = {};
    for (const name of sliders) {
      const text = labelOf(name)?.replaceAll(",", "").replace("−", "-");
      const value = played[name] ?? Number(text);
      // A slider's label has eight digits.
      if (Math.abs(value - values[name]) > 1e-7 * Math.abs(value)) found[name] = value;
    }
    return found;
  }

  async function ask(behind, query) {
    const slots = [...new Set(behind.map((frame) => frame.live.slot))];
    const path = `dataenrich-live/${behind[0].live.page}?${query}&slots=${slots}`;
    const response = await fetch(new URL(path, document.baseURI), { signal: AbortSignal.timeout(5000) });
    return response.ok ? response.json() : {};
  }

  // Empty when the sliders are where the page's own run left them.
  function wanted(frame) {
    const moved = held(frame.live);
    return Object.keys(moved).length ? String(new URLSearchParams({ ...frame.live.values, ...moved })) : "";
  }

  async function follow() {
    let query = "";
    const behind = [];
    for (const frame of frames) {
      if (!frame.element.isConnected) {
        frames.delete(frame);
        continue;
      }
      if (frame.live.film) {
        showFromFilm(frame);
        continue;
      }
      const own = wanted(frame);
      if (!own) frame.showOwn();
      else if (!asking && frame.shown !== own && frame.inView && (query ||= own) === own) behind.push(frame);
    }
    if (!behind.length) return;
    asking = true;
    const asked = performance.now();
    // If the request fails, the picture waits for the release.
    const slots = await ask(behind, query).catch(() => ({}));
    const wait = asked + SHORTEST_MS - performance.now();
    if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
    asking = false;
    const moving = behind.filter(wanted);
    moving.forEach((frame) => (frame.shown = query));
    follow(); // the server works on the next picture while this one is drawn
    moving.forEach((frame) => frame.showLive(slots[frame.live.slot], query));
  }

  new MutationObserver(follow).observe(document.body, { subtree: true, attributeFilter: ["aria-valuetext"] });

  return {
    watch(frame) {
      frames.add(frame);
      follow();
    },
    play(values) {
      played = values;
      follow();
    },
  };
})();
