// A worker that fetches pictures. On the page's own thread, each stage of a request would wait for
// a frame of the drag to be drawn. It gets { id, url, streamed } or { id }, which stops that request,
// and answers with { id, text } for each part, and with `whole` set, true or false, on the last.
const stoppers = new Map();

async function carry({ id, url, streamed }) {
  const stopper = new AbortController();
  stoppers.set(id, stopper);
  const response = await fetch(url, { signal: streamed ? stopper.signal : AbortSignal.timeout(5000) });
  if (!response.ok) throw new Error(response.statusText);
  if (!streamed) return response.text();
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let part = await reader.read(); !part.done; part = await reader.read()) postMessage({ id, text: part.value });
  return "";
}

onmessage = ({ data }) => {
  const { id, url } = data;
  if (!url) return stoppers.get(id)?.abort();
  return carry(data)
    .then((text) => postMessage({ id, text, whole: true }), () => postMessage({ id, text: "", whole: false }))
    .finally(() => stoppers.delete(id));
};
