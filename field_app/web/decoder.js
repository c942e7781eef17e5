// Reads barcodes from pictures, off the page's thread.

// Plain "Code39" also guesses at variants, and so turns some tags into other numbers.
const FORMATS = ["QRCode", "Code128", "Code39Std", "DataMatrix", "PDF417"];
// The worker's name is the runtime's address.
const folder = `${self.name}zxing/reader/`;
const library = import(`${folder}index.js`).then((zxing) => {
  zxing.prepareZXingModule({ overrides: { locateFile: (name) => folder + name } });
  return zxing;
});

// Of several codes in view, the one that is aimed at is the one nearest the middle.
// `offCentre` is 0 there, and 1 at an edge.
function aimedAt(results, { width, height }) {
  const offCentre = ({ position: { topLeft, bottomRight } }) =>
    Math.max(
      Math.abs((topLeft.x + bottomRight.x) / width - 1),
      Math.abs((topLeft.y + bottomRight.y) / height - 1),
    );
  const codes = results.map((result) => ({ text: result.text, offCentre: offCentre(result) }));
  return codes.sort((a, b) => a.offCentre - b.offCentre);
}

onmessage = async ({ data: picture, ports: [reply] }) => {
  try {
    const options = { formats: FORMATS, maxNumberOfSymbols: 6, textMode: "Plain" };
    reply.postMessage(aimedAt(await (await library).readBarcodes(picture, options), picture));
  } catch {
    reply.postMessage(null);
  }
};
