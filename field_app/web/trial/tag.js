// The step that reads a printed tag, with the app's own decoder. What it reads is not kept.
import { choosePicture, drawn, element } from "../photo.js";
import { button, lacking, paragraph, passed } from "./results.js";

const FRAME_GAP_MS = 80;
const PHOTO_SIDE_MAX = 2000;
const CAMERA_TROUBLE = {
  NotAllowedError: "The camera is not allowed.",
  NotReadableError: "Another app is using the camera.",
  NotFoundError: "This device has no camera.",
};
const NO_DECODER = lacking("The barcode reader could not start.", "Try again with a signal. Tags can be typed.");

// Returns a function that tells whether a canvas shows a code, or null if the decoder has failed.
function startDecoder({ app, runtime }, stage) {
  const name = new URL(runtime, location).href;
  const decoder = new Worker(`${app}decoder.js`, { type: "module", name });
  const failed = new Promise((resolve) => (decoder.onerror = () => resolve(null)));
  stage.onLeave(() => decoder.terminate());
  return (canvas) => {
    const picture = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const { port1, port2 } = new MessageChannel();
    decoder.postMessage(picture, [port2, picture.data.buffer]);
    const read = new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data && data.length > 0)));
    return Promise.race([read, failed]).finally(() => port1.close());
  };
}

function tryTag(settings, stage) {
  let decode = null;
  const showsCode = (canvas) => (decode ??= startDecoder(settings, stage))(canvas);

  // `trouble` says why there is no live scanning.
  function offerPhoto(trouble, advice = "Take a photo of the tag's square code.") {
    async function readPhoto() {
      const file = await choosePicture();
      if (!file) return;
      const canvas = await drawn(file, PHOTO_SIDE_MAX).catch(() => null);
      const isRead = canvas ? await showsCode(canvas) : false;
      if (isRead === null) stage.finish(NO_DECODER);
      else if (isRead) stage.finish(lacking(`${trouble} A photo of the tag was read.`, "In the app, take a photo of each tag or type it."));
      else offerPhoto(trouble, "No code was found in that photo. Try closer, in good light.");
    }
    stage.show(
      paragraph(`${trouble} ${advice}`),
      button("Take a photo", readPhoto),
      ...(navigator.mediaDevices ? [button("Try the camera again", scan, "quiet")] : []),
      button("No photo works", () => stage.finish(lacking(`${trouble} No photo was read.`, "Tags can be typed.")), "quiet"),
    );
  }

  async function watch(video, stream) {
    const canvas = element("canvas");
    const began = performance.now();
    while (stream.active) {
      if (video.readyState >= video.HAVE_CURRENT_DATA) {
        Object.assign(canvas, { width: video.videoWidth, height: video.videoHeight });
        canvas.getContext("2d", { willReadFrequently: true }).drawImage(video, 0, 0);
        const isRead = await showsCode(canvas);
        if (isRead === null) return stage.finish(NO_DECODER);
        const tookS = ((performance.now() - began) / 1000).toFixed(1);
        if (isRead) return stage.finish(passed(`Read live in ${tookS} s, at ${canvas.width}x${canvas.height}.`));
      }
      await new Promise((resolve) => setTimeout(resolve, FRAME_GAP_MS));
    }
  }

  async function scan() {
    stage.show(paragraph("If the browser asks about the camera, allow it."));
    try {
      const wanted = { facingMode: "environment", width: { ideal: 1280 }, height: { ideal: 720 } };
      const stream = await navigator.mediaDevices.getUserMedia({ video: wanted });
      const stop = () => stream.getTracks().forEach((track) => track.stop());
      stage.onLeave(stop);
      stream.getVideoTracks()[0].onended = () => offerPhoto("The camera stopped.");
      const video = element("video", { muted: true, playsInline: true, srcObject: stream });
      const giveUp = () => (stop(), offerPhoto("The live camera did not read it."));
      stage.show(video, paragraph("Hold the tag's square code in the middle, about a hand's length away."), button("It does not read", giveUp, "quiet"));
      video.play().catch(() => {});
      stage.changed();
      await watch(video, stream);
    } catch (error) {
      offerPhoto(CAMERA_TROUBLE[error.name] ?? `The camera did not start (${error.name}).`);
      stage.changed();
    }
  }

  if (!navigator.mediaDevices) return offerPhoto(isSecureContext ? "There is no live camera here." : "Live scanning needs HTTPS.");
  stage.show(paragraph("Use a tag of the kind that you will carry. If you have none, open Firstwave and tap Print tags."), button("Test the camera", scan));
}

export const tagStep = (settings) => ({ title: "Read a tag", begin: (stage) => tryTag(settings, stage) });
