// The frame around a row of figures, with their downloads, caption and code; or around a sentence.
dataenrich.mount = (() => {
  const { unpack, draw, sketch, download, live } = dataenrich;
  const SIZES = { page: "Full page", column: "One column", slide: "Slide" };
  const REST_MS = 400; // a hand that has rested this long gets the full drawing
  const PLAY_MS = 700;
  const COMPACT_HEIGHT = 125; // lets two figures share a phone's screen with their slider

  function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  }

  function copyable(label) {
    const text = make("pre", { tabIndex: 0, className: label });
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
      const more = make("div", { className: "more", hidden: true }, caption, copyCaption, code, copyCode);
      const toggle = make("button", { type: "button", textContent: "Caption and code", ariaExpanded: false });
      toggle.onclick = () => {
        more.hidden = !more.hidden;
        toggle.ariaExpanded = !more.hidden;
      };
      const options = Object.entries(SIZES).map(([value, textContent]) => make("option", { value, textContent }));
      const size = make("select", { ariaLabel: "Size of the image" }, ...options);
      const title = make("input", { type: "checkbox", checked: true });
      const downloads = ["svg", "png", "csv"].map((format) => make("button", {
        type: "button",
        textContent: format.toUpperCase(),
        ariaLabel: `Download ${format.toUpperCase()}`,
        onclick: () => download(this.item, this.figure, format, { size: size.value, titled: title.checked }),
      }));
      const tools = make("div", { className: "tools" }, ...downloads, size, make("label", {}, title, "Title"), toggle);
      this.element = make("figure", {}, this.plot, tools, more);
      new ResizeObserver(() => this.element.clientWidth !== this.width && this.draw()).observe(this.element);
    }

    // A live picture comes with no table or code, so those stay until the slider is released.
    update(item) {
      this.item = { ...this.item, ...item };
      this.figure = unpack(item.figure);
      if (this.frame.own.compact && innerWidth <= 640) this.figure.layout.meta.height = COMPACT_HEIGHT;
      if (this.element.dataset.figure !== item.name) this.element.dataset.figure = item.name;
      this.plot.ariaLabel = this.caption.textContent = item.caption;
      if (item.code) this.code.textContent = item.code;
    }

    draw() {
      clearTimeout(this.resting);
      this.width = this.element.clientWidth;
      if (this.width <= 200 || !this.figure || !this.frame.theme) return;
      this.plot.axes = draw(this.plot, this.figure, this.width, this.frame.theme);
      sketch.clear(this.plot);
    }

    drawQuickly() {
      clearTimeout(this.resting);
      if (!sketch.draw(this.plot, this.figure, this.width, this.frame.theme)) this.draw();
      else this.resting = setTimeout(() => this.draw(), REST_MS);
    }
  }

  // Steps one setting from 1 up, by the route that a held slider takes.
  class Player {
    constructor(frame) {
      this.frame = frame;
      this.button = make("button", { type: "button", className: "play" });
      this.button.onclick = () => (this.timer ? this.stop() : this.start());
      frame.element.prepend(this.button);
    }

    update({ name, last }) {
      Object.assign(this, { name, last });
      if (this.timer) return;
      this.button.textContent = `▶ Play ${name} = 1 to ${last}`;
      live.play({});
    }

    start() {
      this.value = 0;
      const step = () => {
        if (this.value >= this.last || !this.button.isConnected) return this.stop();
        this.button.textContent = `❚❚ Pause at ${this.name} = ${++this.value}`;
        return live.play({ [this.name]: this.value });
      };
      this.timer = setInterval(step, PLAY_MS);
      step();
    }

    stop() {
      clearInterval(this.timer);
      this.timer = 0;
      this.button.textContent = `▶ Play ${this.name} = 1 to ${this.last}`;
      const known = Number(this.frame.live.values[this.name]) === this.value;
      if (known || !this.button.isConnected) live.play({});
      else this.frame.send({ [this.name]: this.value });
    }
  }

  class Frame {
    constructor(parent) {
      this.panels = [];
      this.body = make("div");
      this.element = make("div", { className: "dataenrich" }, this.body);
      // A change of theme changes this element's colour, and the stylesheet makes that an event.
      this.element.ontransitionend = (event) => event.target === this.element && this.draw();
      parent.append(this.element);
      new IntersectionObserver((changes) => {
        this.inView = changes.at(-1).isIntersecting;
        if (this.live) live.watch(this);
      }).observe(this.element);
    }

    draw() {
      this.theme = Number(getComputedStyle(this.element).color.match(/\d+/)[0]) > 128 ? "dark" : "light";
      this.panels.forEach((panel) => panel.draw());
    }

    take({ sentence, figures = [] }) {
      this.body.classList.add(sentence ? "sentence" : "figures");
      if (sentence) this.body.innerHTML = sentence; // escaped by the server
      while (this.panels.length > figures.length) this.panels.pop().element.remove();
      while (this.panels.length < figures.length) {
        this.panels.push(new Panel(this));
        this.body.append(this.panels.at(-1).element);
      }
      figures.forEach((item, index) => this.panels[index].update(item));
    }

    showLive(content, query) {
      this.shown = query;
      if (!content || !this.theme) return;
      this.take(content);
      this.panels.forEach((panel) => panel.drawQuickly());
    }

    // What the page's own run sent. What is on screen is drawn first.
    showOwn() {
      if (this.shown === this.own) return;
      this.shown = this.own;
      this.take(this.own);
      clearTimeout(this.pending);
      if (this.theme && this.live && this.inView) this.panels.forEach((panel) => panel.drawQuickly());
      else if (this.element.getBoundingClientRect().top < innerHeight) this.draw();
      else this.pending = setTimeout(() => this.element.isConnected && this.draw(), this.theme ? REST_MS : 0);
    }

    update({ data: bytes, setTriggerValue }) {
      const received = new TextDecoder().decode(bytes);
      this.send = (change) => setTriggerValue("change", change);
      if (received === this.received) return;
      const first = !this.received;
      this.received = received;
      this.own = JSON.parse(received);
      this.live = this.own.live;
      if (first || !this.live || this.live.film) this.showOwn();
      if (this.own.play) (this.player ??= new Player(this)).update(this.own.play);
      if (this.live) live.watch(this);
      if (this.own.reveal !== this.revealed) {
        this.revealed = this.own.reveal;
        setTimeout(() => this.element.scrollIntoView({ block: "end", behavior: "smooth" }), 400);
      }
    }
  }

  return (component) => {
    const parent = component.parentElement;
    if (!parent.frame?.element.isConnected) parent.frame = new Frame(parent);
    parent.frame.update(component);
  };
})();
