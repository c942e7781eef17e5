// A beep for a scan, a chime for news, a buzz for a tap that needs a second, and a siren.
// A browser lets sound begin only during a tap or a key.

const SIREN_KEEPS_SPEAKER_MS = 6000;

let audio = null;
let tellAudible = () => {};
let isNeeded = false;
let sirenEnds = 0;

function openAudio() {
  if (audio) return;
  audio = new AudioContext();
  // A call or another app can take the sound away again.
  audio.onstatechange = () => tellAudible(audio.state === "running");
}

// Only "playback" sounds through iOS's silent switch, and it may pause another app's sound.
function claimSpeaker(isClaimed) {
  if (navigator.audioSession) navigator.audioSession.type = isClaimed ? "playback" : "auto";
}

export const mustBeHeard = (isSo) => claimSpeaker((isNeeded = isSo));

export function allowSound(onAudible = tellAudible) {
  tellAudible = onAudible;
  const wake = () => {
    openAudio();
    if (audio.state !== "running") audio.resume();
    else tellAudible(true);
  };
  for (const name of ["pointerup", "keyup"]) addEventListener(name, wake, true);
}

function play(hertz, afterS, forS, gain = 0.3) {
  // The only tap so far may have been on the joining page.
  if (navigator.userActivation?.hasBeenActive) openAudio();
  if (!audio) return;
  const [tone, volume] = [audio.createOscillator(), audio.createGain()];
  tone.frequency.value = hertz;
  volume.gain.value = gain;
  tone.connect(volume).connect(audio.destination);
  tone.start(audio.currentTime + afterS);
  tone.stop(audio.currentTime + afterS + forS);
}

export function beep() {
  navigator.vibrate?.(60);
  play(1800, 0, 0.09);
}

export function buzz() {
  navigator.vibrate?.([150, 80, 150]);
  play(330, 0, 0.3);
}

// Chromium logs an error for a vibration before the first tap.
const vibrate = (pattern) => navigator.userActivation?.hasBeenActive !== false && navigator.vibrate?.(pattern);

export function siren() {
  claimSpeaker(true);
  clearTimeout(sirenEnds);
  sirenEnds = setTimeout(() => claimSpeaker(isNeeded), SIREN_KEEPS_SPEAKER_MS);
  vibrate([700, 200, 700, 200, 700]);
  for (let at = 0; at < 8; at++) play(at % 2 ? 960 : 1400, at * 0.32, 0.3, 0.9);
}

export function chime() {
  vibrate([200, 100, 200]);
  [880, 1175, 880, 1175].forEach((hertz, at) => play(hertz, at * 0.22, 0.18));
}
