// Hands Streamlit a run's messages together, as a very fast server would. It then draws the page
// once, and not again after each few elements. In a window named "piecemeal" they pass as they
// come; its name outlasts a reload.
// It must be loaded after activity.js, and before the page's own scripts.
(() => {
  const STRAGGLER_MS = 10; // the server's new status follows the end of its run

  window.WebSocket = class extends WebSocket {
    constructor(...given) {
      super(...given);
      const listen = this.addEventListener.bind(this);
      this.addEventListener = (type, listener) => listen(type, type === "message" ? gathering(listener) : listener);
    }
  };

  function gathering(listener) {
    const held = [];
    const handOver = () => held.splice(0).forEach((message) => listener(message));
    return (message) => {
      held.push(message);
      if (window.name === "piecemeal") handOver();
      else if (!window.awaitsRun()) setTimeout(handOver, STRAGGLER_MS);
    };
  }
})();
