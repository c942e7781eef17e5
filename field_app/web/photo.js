// Files from the device, and photos from its own camera app, which needs no stream or permission.

const SIDE_MAX = 1024;
const LENGTH_MAX = 200_000;
const FILE_BYTES_MAX = 10 * 1024 * 1024;

export function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

export const choosePicture = () => chooseFile("Take a photo", { accept: "image/*", capture: "environment" });

// Resolves to a file, or to null if none was chosen.
function chooseFile(label, attributes) {
  document.getElementById("photo")?.remove();
  const input = element("input", { type: "file", hidden: true });
  for (const [name, value] of Object.entries(attributes)) input.setAttribute(name, value);
  const bar = element("div", { id: "photo", className: "panel", hidden: true }, input);
  document.body.append(bar);
  return new Promise((resolve) => {
    const finish = () => {
      bar.remove();
      resolve(input.files[0] ?? null);
    };
    input.onchange = input.oncancel = finish;
    try {
      input.showPicker();
    } catch {
      // The tap's privilege was lost on its way through Python, so ask for one more.
      const take = element("button", { onclick: () => input.click() }, label);
      bar.append(element("nav", {}, take, element("button", { onclick: finish }, "Cancel")));
      bar.hidden = false;
    }
  });
}

// Redrawing also drops the time and place that a camera writes into its files.
export async function drawn(file, sideMax) {
  const bitmap = await createImageBitmap(file);
  const scale = Math.min(sideMax / Math.max(bitmap.width, bitmap.height), 1);
  const [width, height] = [bitmap.width, bitmap.height].map((side) => Math.ceil(side * scale));
  const canvas = element("canvas", { width, height });
  const context = canvas.getContext("2d");
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(bitmap, 0, 0, width, height);
  bitmap.close();
  return canvas;
}

// A shrunken JPEG in base64. Blank if none was taken, and "unreadable" for any other file.
export async function takePhoto() {
  const file = await choosePicture();
  if (!file) return "";
  try {
    for (let side = SIDE_MAX; ; side *= 0.75) {
      const base64 = (await drawn(file, side)).toDataURL("image/jpeg", 0.6).split(",")[1];
      if (base64.length <= LENGTH_MAX) return base64;
    }
  } catch {
    return "unreadable";
  }
}

// Its name and content as JSON, or blank. Python refuses what is too large, and needs no more of it.
export async function takeFile() {
  const file = await chooseFile("Choose a file", { accept: ".csv,.tsv,.txt,.xlsx,.json" });
  if (!file) return "";
  const reader = new FileReader();
  reader.readAsDataURL(file.slice(0, FILE_BYTES_MAX + 1));
  await new Promise((resolve) => (reader.onloadend = resolve));
  return JSON.stringify({ name: file.name, base64: reader.result?.split(",")[1] ?? "" });
}
