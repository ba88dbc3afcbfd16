// The frame around a row of figures, or around a sentence.
dataenrich.mount = (() => {
  const { make, live, Panel, Player, Pad } = dataenrich;
  const OFF_SCREEN_MS = 400; // figures out of view wait for those in view
  const SPOKEN_MS = 700; // a sentence is announced once it has rested this long
  const spoken = document.body.appendChild(make("div", { className: "dataenrich-spoken", role: "status" }));
  const everyFrame = () => [...document.querySelectorAll(".dataenrich")].map((element) => element.parentElement.frame);
  const refit = () => everyFrame().forEach((frame) => frame.panels.forEach((panel) => panel.refit()));

  // Paper has its own width and no dark theme.
  function setPrinting(printing) {
    dataenrich.printing = printing;
    refit();
  }
  addEventListener("beforeprint", () => setPrinting(true));
  addEventListener("afterprint", () => setPrinting(false));
  matchMedia("print").addEventListener("change", ({ matches }) => setPrinting(matches));
  addEventListener("resize", refit);
  const layout = new ResizeObserver(refit); // the text above a figure may rewrap, or go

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
      const style = getComputedStyle(this.element);
      document.documentElement.style.setProperty("--page-background", style.getPropertyValue("--st-background-color"));
      this.theme = Number(style.color.match(/\d+/)[0]) > 128 ? "dark" : "light";
      this.panels.forEach((panel) => panel.draw());
    }

    take({ sentence, figures: row = [] }) {
      const figures = row.filter((_, index) => index === (this.own.alone ?? index));
      this.body.classList.add(sentence ? "sentence" : "figures");
      if (sentence) this.say(sentence);
      while (this.panels.length > figures.length) this.panels.pop().element.remove();
      while (this.panels.length < figures.length) {
        this.panels.push(new Panel(this));
        this.body.append(this.panels.at(-1).element);
      }
      figures.forEach((item, index) => this.panels[index].update(item));
      if (this.pad?.held) this.pad.flush(); // the answer to the last stroke must not undo this one
    }

    redraw(pad, pulls) {
      for (const panel of this.panels) {
        panel.figure = Pad.redrawn(panel.figure, pad, pulls);
        panel.drawQuickly();
      }
      const reading = everyFrame().find((frame) => frame.own.announced);
      // A shorter sentence would move the pad from under the hand.
      if (!reading.element.style.minHeight) reading.element.style.minHeight = `${reading.element.offsetHeight}px`;
      reading.say(Pad.sentenceOf(pad, pulls));
    }

    drawn(pulls) {
      this.panels.forEach((panel) => panel.released());
      everyFrame().forEach((frame) => (frame.element.style.minHeight = ""));
      this.send({ pulls: pulls.join("_") });
    }

    say(sentence) {
      if (sentence === this.said) return;
      this.body.innerHTML = sentence; // escaped by the server
      clearTimeout(this.speaking);
      if (this.said && this.own.announced) {
        this.speaking = setTimeout(() => (spoken.textContent = this.body.textContent), SPOKEN_MS);
      }
      this.said = sentence;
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
      else this.pending = setTimeout(() => this.element.isConnected && this.draw(), this.theme ? OFF_SCREEN_MS : 0);
    }

    update({ data: bytes, setTriggerValue }) {
      const received = new TextDecoder().decode(bytes);
      this.send = (change) => setTriggerValue("change", change);
      this.sendEdits = (edits) => setTriggerValue("edit", edits);
      if (received === this.received) return;
      const first = !this.received;
      this.received = received;
      this.own = JSON.parse(received);
      this.live = this.own.live;
      if (first || !this.live || this.live.film) this.showOwn();
      if (this.own.fills) {
        layout.observe(this.element.closest("[data-testid=stMainBlockContainer]"));
        if (!this.live.film) document.querySelector(".st-key-controls").parentElement.dataset.holdsControls = "";
      }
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
