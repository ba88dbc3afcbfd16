// An image as a PNG that carries its resolution, so that a document places it at its true size.
dataenrich.pngOf = (() => {
  const PER_MM = 600 / 25.4;
  const MOST_PIXELS = 16e6; // of a canvas in Safari
  const HEADER = 33; // bytes before the place for the resolution

  function checksum(bytes) {
    let crc = -1;
    for (const byte of bytes) {
      crc ^= byte;
      for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    }
    return ~crc;
  }

  // The chunk is its length, its name, the pixels per unit across and down, the unit, and a checksum.
  function resolutionChunk(perMetre) {
    const chunk = Uint8Array.of(0, 0, 0, 9, ...new TextEncoder().encode("pHYs"), ...Array(8).fill(0), 1, 0, 0, 0, 0);
    const view = new DataView(chunk.buffer);
    for (const at of [8, 12]) view.setUint32(at, Math.round(perMetre));
    view.setInt32(17, checksum(chunk.subarray(4, 17)));
    return chunk;
  }

  return async (image) => {
    const picture = Object.assign(new Image(), { src: dataenrich.addressOf(image) });
    await picture.decode();
    const perMm = Math.min(PER_MM, Math.sqrt(MOST_PIXELS / (image.width * image.height)));
    const [width, height] = [image.width, image.height].map((mm) => Math.round(mm * perMm));
    const canvas = dataenrich.make("canvas", { width, height });
    canvas.getContext("2d", { alpha: false }).drawImage(picture, 0, 0, width, height);
    const png = await new Promise((resolve) => canvas.toBlob(resolve));
    if (!png) throw new Error("It is too large for this browser. Save it as PDF or SVG.");
    const file = new Blob([png.slice(0, HEADER), resolutionChunk(1000 * perMm), png.slice(HEADER)], { type: png.type });
    return { file, remark: `It has ${Math.round(25.4 * perMm)} dots per inch.` };
  };
})();
