// Makes the page follow a slider while it is held. Streamlit tells the server only on release, so
// this reads the sliders, and hands each frame in view its slot at those settings. Grabbing a slider
// sends for its whole range; a step that has not come yet is asked for on its own.
//
// The sliders are the truth. What the page's own run sent is shown only while it agrees with them,
// so an answer that comes late never pulls the picture back.
dataenrich.live = (() => {
  const MOST_ASKED = 2; // so that the server works on one picture while another is drawn
  const HOVER_MS = 80;
  const frames = new Set();
  const asked = new Set();
  let holding = false;
  let hovering = 0;
  let grabbed = null; // the slider last grabbed: its name, the other settings, and its film
  let [count, newestShown] = [0, 0]; // pictures are numbered, so that none replaces a later one

  const address = (route, query) => new URL(`dataenrich-${route}?${new URLSearchParams(query)}`, document.baseURI);
  const labelOf = (name) =>
    document.querySelector(`.st-key-widget_${name} input[type=range]:enabled`)?.getAttribute("aria-valuetext");
  const slotsOf = (some) => [...new Set(some.map((frame) => frame.live.slot))];

  // Pictures of a visitor's own data come with the page, one for each step of their slider.
  function showOwnFilm(frame) {
    const { slider, film, now } = frame.live;
    const label = labelOf(slider);
    if (label === now && frame.shown === frame.own) return;
    if (film[label] && frame.shown !== label) frame.showLive(film[label], label);
  }

  function held({ sliders, values }) {
    const found = {};
    for (const name of sliders) {
      const value = Number(labelOf(name)?.replaceAll(",", "").replace("−", "-"));
      // A slider's label has eight digits.
      if (Math.abs(value - values[name]) > 1e-7 * Math.abs(value)) found[name] = value;
    }
    return found;
  }

  // Empty when the sliders are where the page's own run left them.
  function wanted(frame) {
    const moved = held(frame.live);
    return Object.keys(moved).length ? String(new URLSearchParams({ ...frame.live.values, ...moved })) : "";
  }

  function allBut(name, page, settings) {
    const others = new URLSearchParams(settings);
    others.delete(name);
    return `${page}?${others}`;
  }

  const courier = new Worker(new URL("dataenrich-assets/courier.js", document.baseURI));
  const receivers = new Map();
  courier.onmessage = ({ data }) => {
    const receive = receivers.get(data.id);
    if ("whole" in data) receivers.delete(data.id);
    receive(data);
  };

  function send(url, streamed, receive) {
    const id = ++count;
    receivers.set(id, receive);
    courier.postMessage({ id, url: String(url), streamed });
    return id;
  }

  function grab(name) {
    const some = [...frames].filter((frame) => frame.inView && frame.element.isConnected && frame.live.sliders?.includes(name));
    if (!some.length) return;
    const { page, values, changing } = some[0].live;
    const settings = { ...values, ...held(some[0].live) };
    const [others, slots] = [allBut(name, page, settings), String(slotsOf(some))];
    const usable = grabbed?.whole === undefined || (grabbed.whole && !changing);
    if (usable && grabbed?.others === others && grabbed.slots === slots) return;
    letGo();
    const own = (grabbed = { name, others, slots, film: new dataenrich.Film() });
    own.id = send(address(`film/${page}`, { ...settings, slider: name, slots }), true, ({ text, whole }) => {
      own.film.add(text);
      own.whole ??= whole;
    });
  }

  // The steps that have come still serve.
  function letGo() {
    if (!grabbed || grabbed.whole !== undefined) return;
    grabbed.whole = false;
    courier.postMessage({ id: grabbed.id });
  }

  function release() {
    if (!holding) return;
    holding = false;
    letGo();
    frames.forEach((frame) => frame.panels.forEach((panel) => panel.released()));
  }

  function filmed(page, query) {
    if (grabbed?.others !== allBut(grabbed?.name, page, query)) return undefined;
    return grabbed.film.slots(new URLSearchParams(query).get(grabbed.name));
  }

  // If the request fails, the picture waits for the release.
  function ask(behind, query) {
    asked.add(query);
    send(address(`live/${behind[0].live.page}`, `${query}&slots=${slotsOf(behind)}`), false, ({ id, text }) => {
      asked.delete(query);
      if (id > newestShown) {
        newestShown = id;
        const slots = JSON.parse(text || "{}");
        behind.filter(wanted).forEach((frame) => frame.showLive(slots[frame.live.slot], query));
      }
      follow();
    });
  }

  // The frames in view that do not show the sliders' settings, and those settings.
  function lagging() {
    let query = "";
    const behind = [];
    for (const frame of frames) {
      if (!frame.element.isConnected) frames.delete(frame);
      else if (frame.live.film) showOwnFilm(frame);
      else {
        const own = wanted(frame);
        if (!own) frame.showOwn();
        else if (frame.shown !== own && frame.inView && (query ||= own) === own) behind.push(frame);
      }
    }
    return [behind, query];
  }

  function follow() {
    const [behind, query] = lagging();
    if (!behind.length) return;
    const ready = filmed(behind[0].live.page, query);
    if (ready && behind.every((frame) => ready[frame.live.slot])) {
      newestShown = ++count;
      behind.forEach((frame) => frame.showLive(ready[frame.live.slot], query));
    } else if (!asked.has(query) && asked.size < MOST_ASKED) ask(behind, query);
  }

  const sliderAt = (target) =>
    target.closest?.("[data-testid=stSlider]")?.closest("[class*=st-key-widget_]")?.className.match(/st-key-widget_(\w+)/)[1];

  new MutationObserver(follow).observe(document.body, { subtree: true, attributeFilter: ["aria-valuetext"] });
  // A mouse rests on a slider before it presses, which gives the range a start.
  addEventListener("pointerover", ({ target }) => {
    clearTimeout(hovering);
    if (holding) return;
    const name = sliderAt(target);
    if (name) hovering = setTimeout(grab, HOVER_MS, name);
    else letGo();
  });
  addEventListener("pointerdown", ({ target }) => {
    holding = Boolean(sliderAt(target));
    if (holding) grab(sliderAt(target));
  }, { capture: true });
  addEventListener("pointerup", release, { capture: true });
  addEventListener("pointercancel", release, { capture: true });

  return {
    address,
    holding: () => holding,
    waiting: () => asked.size > 0,
    watch(frame) {
      frames.add(frame);
      follow();
    },
  };
})();
