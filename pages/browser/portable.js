// One figure as a page that moves with no server: the lesson's own shell, around a single reel.
dataenrich.portable = (() => {
  async function get(route, query = {}) {
    const response = await fetch(dataenrich.live.address(route, query));
    if (!response.ok) throw new Error(response.statusText);
    return response.text();
  }

  // A visitor's own data came with all its steps. The sentence reads the first figure of the row.
  function ownReel({ steps, film, sentences, now, label }, index) {
    const lines = steps.map((step, at) => {
      const sentence = index ? undefined : sentences[step];
      return `${at}\t${JSON.stringify({ main: { figures: [film[step].figures[index]], sentence } })}\n`;
    });
    const slider = { label: label || "Its slider", steps: [...steps.entries()], at: steps.indexOf(now) };
    return { controls: { slider }, film: lines.join("") };
  }

  // Gives the file and its number of steps, or nothing if that slider does not move the figure.
  return async (follows, index, slider, title, marks) => {
    const { page, values, slot, sentenceSlot } = follows;
    const reel = follows.film ? ownReel(follows, index)
      : JSON.parse(await get(`film/${page}`, { ...values, slider, slots: [slot, sentenceSlot], figure: index }));
    const frames = [...new dataenrich.Film(reel.film).steps.values()];
    if (new Set(frames.map((line) => line.match(/"data":.*"layout"/)[0])).size < 2) return {};
    const shell = new DOMParser().parseFromString(await get("shell"), "text/html");
    shell.title = title;
    shell.querySelector(".scene script").textContent = JSON.stringify({ ...reel, marks }).replaceAll("<", "\\u003c");
    return { file: new Blob(["<!doctype html>\n", shell.documentElement.outerHTML], { type: "text/html" }), steps: frames.length };
  };
})();
