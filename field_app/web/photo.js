// Photos from the device's own camera app, which needs no camera stream and no permission.

const SIDE_MAX = 1024;
const LENGTH_MAX = 200_000;

export function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

// Resolves to a file, or to null if none was chosen.
export function choosePicture() {
  document.getElementById("photo")?.remove();
  const input = element("input", { type: "file", accept: "image/*", hidden: true });
  input.setAttribute("capture", "environment");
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
      const take = element("button", { onclick: () => input.click() }, "Take a photo");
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
