// Where this device is. Python is given the latitude, the longitude and the accuracy in metres.
const OPTIONS = { enableHighAccuracy: true, timeout: 20_000 };
const TELL_EVERY_MS = 3000;

const inWords = ({ coords }) => `${coords.latitude} ${coords.longitude} ${coords.accuracy}`;
const refusal = (error) => (error.code === error.PERMISSION_DENIED ? "refused" : "");

export const locate = () =>
  new Promise((resolve) =>
    navigator.geolocation.getCurrentPosition((found) => resolve(inWords(found)), (error) => resolve(refusal(error)), OPTIONS),
  ).catch(() => "");

// Returns the function by which Python says whether it wants to be told.
export function makeFollowing(tellFix) {
  let [watch, timer, latest] = [null, null, ""];
  // A browser tells only of a change, so the last fix stands until it fails or the page is hidden.
  document.addEventListener("visibilitychange", () => document.hidden && (latest = ""));
  return (isWanted) => {
    if (watch !== null) navigator.geolocation.clearWatch(watch);
    clearInterval(timer);
    [watch, latest] = [null, ""];
    if (!isWanted || !navigator.geolocation) return;
    const found = (position) => tellFix((latest = inWords(position)));
    watch = navigator.geolocation.watchPosition(found, () => (latest = ""), { enableHighAccuracy: true });
    timer = setInterval(() => latest && tellFix(latest), TELL_EVERY_MS);
  };
}
