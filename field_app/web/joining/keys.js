// Puts the pad's keys where the app's were last drawn, so that a thumb finds the same one in both.
import { deviceMemory } from "./memory.js";

const SHORT_BELOW = 600;
const isSideways = () => innerHeight < SHORT_BELOW && innerWidth > innerHeight;
const keysName = () => `firstwave keys ${innerWidth}`;

// Python gives the keys' width and height, their distance from the bottom, and if they are on the right.
export const rememberKeys = (text) => deviceMemory(keysName(), text);

// Until the app has drawn at this width, its commonest layouts stand in.
function likelyKeys() {
  const margin = innerHeight < SHORT_BELOW ? 6 : 10;
  const width = innerWidth - 2 * margin;
  if (isSideways()) return { width: ((width - 8) * 3) / 7, height: innerHeight - 86, margin, beside: true };
  return { width: Math.min(width, 700), height: Math.min(Math.max(innerHeight * 0.28, 150), 300), margin };
}

export function placeKeys(splash) {
  const { width, height, margin, beside } = JSON.parse(deviceMemory(keysName()) || "null") ?? likelyKeys();
  const sizes = { width, height, margin };
  for (const name in sizes) splash.style.setProperty(`--keys-${name}`, `${sizes[name]}px`);
  splash.className = beside ? "keys beside" : "keys";
}
