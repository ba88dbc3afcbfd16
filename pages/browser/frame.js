// The frame around a row of figures: downloads, caption and code, and the controls that move them.
dataenrich.mount = (() => {
  const { unpack, draw, image } = dataenrich;

  function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  function save(name, content) {
    const href = URL.createObjectURL(content);
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  }

  function blobOf(dataUrl) {
    const body = dataUrl.slice(dataUrl.indexOf(",") + 1);
    if (dataUrl.startsWith("data:image/svg")) {
      return new Blob([decodeURIComponent(body)], { type: "image/svg+xml" });
    }
    return new Blob([Uint8Array.from(atob(body), (c) => c.charCodeAt(0))], { type: "image/png" });
  }

  function csvOf(table) {
    const columns = table.map(({ name, values, runs }) =>
      ({ name, values: values ?? runs.flatMap(([text, length]) => Array(length).fill(text)) }));
    const cell = (value) => {
      if (typeof value === "string") return `"${value.replaceAll('"', '""')}"`;
      return Number.isNaN(value) ? "" : String(value).replace("Infinity", "inf");
    };
    const rows = columns[0].values.map((_, row) => columns.map(({ values }) => values[row]));
    const lines = [columns.map(({ name }) => name), ...rows].map((row) => row.map(cell).join(","));
    return new Blob([`${lines.join("\n")}\n`], { type: "text/csv" });
  }

  function copyable(label) {
    const text = make("pre", { tabIndex: 0 });
    const button = make("button", { type: "button", textContent: `Copy ${label}` });
    button.onclick = () => {
      getSelection().selectAllChildren(text);
      navigator.clipboard?.writeText(text.textContent); // absent on plain http: the selection stays
    };
    return [text, button];
  }

  class Panel {
    constructor(frame) {
      this.frame = frame;
      this.plot = make("div", { className: "plot", role: "img" });
      const [caption, copyCaption] = copyable("caption");
      const [code, copyCode] = copyable("code");
      Object.assign(this, { caption, code });
      caption.className = "caption";
      code.className = "code";
      const more = make("div", { className: "more", hidden: true }, caption, copyCaption, code, copyCode);
      const toggle = make("button", { type: "button", textContent: "Caption and code", ariaExpanded: false });
      toggle.onclick = () => {
        more.hidden = !more.hidden;
        toggle.ariaExpanded = !more.hidden;
      };
      const downloads = ["svg", "png", "csv"].map((format) => {
        const textContent = format.toUpperCase();
        const ariaLabel = `Download ${textContent}`;
        return make("button", { type: "button", textContent, ariaLabel, onclick: () => this.download(format) });
      });
      const tools = make("div", { className: "tools" }, "Download", ...downloads, toggle);
      this.element = make("figure", {}, this.plot, tools, more);
      new ResizeObserver(() => this.element.clientWidth !== this.width && this.draw()).observe(this.element);
    }

    async download(format) {
      const content = format === "csv"
        ? csvOf(unpack(this.item.table)) : blobOf(await image(this.figure, format));
      save(`${this.item.name}.${format}`, content);
    }

    update(item) {
      this.item = item;
      this.figure = unpack(item.figure);
      this.element.dataset.figure = item.name;
      this.plot.ariaLabel = this.caption.textContent = item.caption;
      this.code.textContent = item.code;
    }

    draw() {
      this.width = this.element.clientWidth;
      if (this.width > 200 && this.figure) draw(this.plot, this.figure, this.width, this.frame.theme());
    }
  }

  class Frame {
    constructor(parent) {
      this.panels = [];
      this.controls = make("div", { className: "controls" });
      this.grid = make("div", { className: "figures" });
      this.element = make("div", { className: "dataenrich" }, this.controls, this.grid);
      // A change of theme changes this element's colour, and the stylesheet makes that an event.
      this.element.ontransitionend = (event) => event.target === this.element && this.draw();
      parent.append(this.element);
    }

    theme() {
      return Number(getComputedStyle(this.element).color.match(/\d+/)[0]) > 128 ? "dark" : "light";
    }

    draw() {
      this.panels.forEach((panel) => panel.draw());
    }

    update({ data: bytes, setTriggerValue }) {
      const received = new TextDecoder().decode(bytes);
      this.send = (change) => setTriggerValue("change", change);
      if (received === this.received) return;
      this.received = received;
      const data = JSON.parse(received);
      while (this.panels.length < data.figures.length) {
        this.panels.push(new Panel(this));
        this.grid.append(this.panels.at(-1).element);
      }
      data.figures.forEach((item, index) => this.panels[index].update(item));
      if (data.motion) {
        this.motion ??= new dataenrich.motions[data.motion.kind](this, make);
        this.motion.update(unpack(data.motion));
      }
      // What is on screen is drawn first.
      clearTimeout(this.pending);
      if (this.element.getBoundingClientRect().top < innerHeight) this.draw();
      else this.pending = setTimeout(() => this.element.isConnected && this.draw(), 120);
    }
  }

  return (component) => {
    const parent = component.parentElement;
    if (!parent.frame?.element.isConnected) parent.frame = new Frame(parent);
    parent.frame.update(component);
  };
})();
