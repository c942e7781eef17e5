// A beep for a scan, a chime for news, and a buzz for a tap that needs a second.
// A browser lets sound begin only during a tap or a key.

let audio = null;

export function allowSound(onAllowed) {
  const wake = () => {
    audio ??= new AudioContext();
    if (audio.state !== "running") audio.resume().then(onAllowed);
    else onAllowed();
  };
  for (const name of ["pointerup", "keyup"]) addEventListener(name, wake, true);
}

function play(hertz, afterS, forS) {
  if (!audio) return;
  const [tone, volume] = [audio.createOscillator(), audio.createGain()];
  tone.frequency.value = hertz;
  volume.gain.value = 0.3;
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

export function chime() {
  [880, 1175, 880, 1175].forEach((hertz, at) => play(hertz, at * 0.22, 0.18));
}
