// The step that plays the app's chime. Only a person can say that it was heard.
import { isIos } from "../browser.js";
import { chime, mustBeHeard } from "../sound.js";
import { button, lacking, paragraph, passed } from "./results.js";

function listen(stage, instruction, onHeard, unheard) {
  function sound() {
    mustBeHeard(true);
    chime();
    stage.show(
      paragraph("Did you hear four notes? A vibration alone does not count."),
      button("Yes, I heard it", onHeard),
      button("No, I did not", () => stage.finish(unheard), "quiet"),
      button("Play it again", sound, "quiet"),
    );
  }
  stage.show(paragraph(instruction), button("Play the chime", sound));
}

function trySound(stage) {
  stage.onLeave(() => mustBeHeard(false));
  const onSilent = () =>
    listen(
      stage,
      "Now turn Silent Mode on, with the switch or button on the side, or in Control Center.",
      () => stage.finish(passed("Heard, also in Silent Mode.")),
      lacking("Heard, but not in Silent Mode.", "Keep Silent Mode off while on duty."),
    );
  listen(
    stage,
    isIos() ? "Turn Silent Mode off, and the volume up." : "Turn the media volume up.",
    isIos() ? onSilent : () => stage.finish(passed("Heard.")),
    lacking("Not heard.", "Turn the volume up, disconnect any headphones, and allow sound in this site's settings."),
  );
}

export const soundStep = { title: "Sound", begin: trySound };
