"""The guided run: time, camera and captions, planned from the real run of any scenario.

Begin with `director`, whose `Guide` gives the step, the camera and the words for each moment. It
plays the `shots`: stretches of steps that have one caption each. Those come from a scenario's own
stops if it has any, and otherwise from the run:

- with parts, `visits` reads where the locomotives go, `story` chooses the visits to show, and
  `captions` words them, calling each part by its role (`roles`);
- for a program, `instructions` and `switches` tell what each line comes to;
- with no parts, `partless` plays at a steady pace, and `objects` describes gliders and the like.

Planning can take long, so the generators here yield None often. A caller may pause there.
"""
