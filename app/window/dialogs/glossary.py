"""The words that the window and the lesson use."""

from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Dialog
from pentagrid.window.ui.theme import TEXT

GLOSSARY = {
    "Pentagrid": "The hyperbolic plane, tiled by equal pentagons with four round each corner.",
    "Cell": "One tile, with a colour. n(s) is cell n of sector s, and 0(0) is the centre.",
    "Sector": "One of the five wedges round the centre. Its cells form a tree.",
    "Neighbours": "The ten cells round a cell: 1 to 5 across its sides, 6 to 10 at its corners.",
    "Rule": "A cell's next colour, given its own and its neighbours'. With no rule, it stays.",
    "Step": "One tick of time, in which all cells follow their rules at once.",
    "Milestone": "A blue cell beside a track. Milestones fix which way it runs.",
    "Track": "A one-way path of white cells between milestones.",
    "Locomotive": "A red cell that runs along a track. A double one is two cells long.",
    "Part": "A pattern of cells that acts on locomotives. Its ports are its ways in and out.",
    "Fixed switch": "The part that joins two tracks into one.",
    "Fork": "The part that copies a locomotive onto two tracks.",
    "Doubler": "The part that makes a simple locomotive double.",
    "Selector": "The part that sends simple locomotives one way, and double ones the other.",
    "Controller": "A gate: blue lets a locomotive pass, red destroys it. A signal flips it.",
    "Sensor": "A part that a signal turns red. Passed then, it turns blue and sends a report.",
    "Signal": "A locomotive that is sent to change the colour of a controller or a sensor.",
    "Circuit": "Parts joined by tracks. Its schematic draws them flat, without their cells.",
    "Crossing": "A circuit in which two roads share a track, one with its locomotives doubled.",
    "Flip-flop": "A circuit that sends locomotives left and right in turn.",
    "Memory switch": "A circuit that sends a locomotive to the side that the last came back by.",
    "Register": "A number n, held as an endless row of units of which the first n hold 1.",
    "Weakly universal": "Able to run any program, from an endless but repeating start.",
    "Probe": "A named cell that is watched for locomotives.",
    "Stop": "A step at which a scenario's guided run halts to say something.",
}


class Glossary(Dialog):
    """Each word with its meaning, from the simplest on."""

    title, width = "Glossary", 620

    def build(self, form: Form) -> None:
        for word, meaning in GLOSSARY.items():
            form.text(word, TEXT, "bold")
            form.gap(-6)
            form.text(meaning)
