"""One use of every command, and the files that they read."""

from pathlib import Path

import click
import numpy as np
from PIL import Image

import patternloom as pl
from patternloom.cli import main
from support import photograph
from textiles import HEART, heart, lit_unevenly

ROW = "0011110000011110011000011111000011"

#: Those with -o write a picture that carries a recipe.
PICTURES = [
    "automata evolve drawn.png --steps 12 -o out.png",
    "automata evolve tulip --steps 1e18 --shape 37x41 --boundary wrap --cell star -o out.svg",
    "automata evolve glider.rle --steps 9 --palette white,rgb(1,2,3) -o out.png",
    "automata window hook --steps 1023 --shape 90 --origin=-50,3 --rule parity -o out.png",
    "automata sheet star --steps 8 --every 2 -o out.png",
    "automata animate tulip --steps 6 --scale 2 -o out.png",
    "automata structure lozenge -o out.png",
    "automata population lozenge --steps 20 -o out.svg",
    "automata run glider.rle --steps 9 -o out.png",
    "automata run hook --steps 30 --rule highlife --frames 4 -o out.png",
    "automata elementary random --rule 110 --width 40 --steps 20 -o out.png",
    "automata additive lozenge --steps 9 --weights=1,-1,1/2,0,2/1,-1,1 -o out.png",
    f"repeats render {ROW} --shift -13 --invert --width-mm 80 -o out.png",
    "repeats design drawn.png --drop 5 -o out.png",
    "repeats design hook --vectors 8,3,-2,11 -o out.png",
    "repeats search --width 24 --tries 500 --count 4 --kind spots -o out.png",
    "repeats shifts 0011101 -o out.png",
    "weaving draft tulip --block 2 --max-float 5 --no-wrap --liftplan -o out.png",
    "weaving draft hook --page a5 --first-end left --title <é> -o out.svg",
    "weaving fit drawn.png --shafts 6 --repeat 2 -o out.png",
    "weaving fit photo.png --colours 3 --cells 12 --liftplan -o out.svg",
    "weaving chart photo.png --stitches 20 --gauge 28,40 --dither -o out.svg",
    "weaving chart 6:(011010)|2;01 --punchcard -o out.png",
    "weaving stitches hook --mirror -o out.png",
    "textures glider (-1,0)(-1,2)(0,-1) --levels 5 --weights=-1,2,1 --strength 0.9 -o out.png",
    "textures maxent --alpha 0.6 --beta-h=-0.1 --item 3 -o out.png",
    "textures make AB_1_1=0.6,0.2,0.2 --shape 20 -o out.png",
    "textures mix repeat.png --sweeps 3 -o out.png",
    "textures plane alpha beta_h --steps 3 -o out.png",
    "textures hide star --rule wye --rule box -o out.png",
    "textures product matrix -o out.png",
    "stimuli spiral --diameter 2 -o out.png",
    "stimuli grid --size 5 -o out.png",
    "stimuli item alpha=0.8 --ground random --where left --contrast 0.5 -o out.png",
    "stimuli item box --contrast 0.01 --luminances screen.csv --dither -o out.png",
    "channels bsc photo.png -p 0.01 --code gray -o out.png",
    "channels gaussian photo.png --sigma 5 --bits 7 -o out.png",
    "channels bursts photo.png --gap 2000 -o out.png",
    "channels pair photo.png --match achieved -o out.png",
    "channels results ranks.csv -o out.png",
    "radix orbit -7+3i --preset pebble -o out.png",
    "radix draw --shape 90 -o out.png",
    "radix draw --base 2+j --digits=-i,0,1,1+i,i --show tiles --level 3 --shape 90 -o out.png",
    "radix draw --base 3 --show depth --center 1000000000000000000000 --shape 50 -o out.png",
    "radix draw --preset gosper --zoom 1e20 --shape 40 --width-mm 5 -o out.png",
    "radix draw --ring w^2=w-2 --base w --show tiles --shape 60 -o out.png",
    "radix outline --level 8 -o out.svg",
    "radix sheet --base 2+i --count 4 --shape 60 -o out.png",
    "radix mosaic photo.png -o out.png",
    "growth grow --nodes 400 --root 0,0 --root 9,9,0 --pens 2 --title <é> -o out.svg",
    "growth grow --mask drawn.png --spacing photo.png --width 40 -o out.png",
    "growth grow --text Hi --width 40 --loops --framed --cut --page a5 --kerf-mm 0.1 -o out.svg",
    "growth grow --obstacle logo.svg --width 40 --pens-by thickness --page a5 -o out.svg",
    "growth grow --portrait photo.png --width 40 -o out.png",
    "automata evolve star --steps 4 --stencil --width-mm 90 -o out.svg",
    "radix outline --pieces 4 --cut -o out.svg",
    "growth animate --nodes 60 -o out.png",
]
#: Those that print, and take --json.
REPORTS = [
    "automata structure almond --steps 50",
    "automata population lozenge --steps 3",
    "automata run glider.rle --steps 4",
    f"repeats info 34:({ROW})|21;01",
    "repeats design hook --half",
    "repeats recover repeat.png",
    "repeats search --width 20 --tries 100",
    "weaving fit star -o out.wif",
    "weaving report hook --max-float 4",
    "textures statistics repeat.png",
    "textures identify repeat.png",
    "textures census repeat.png --patch 2",
    "textures photographs photo.png --patch 8",
    "textures table --levels 3",
    "channels compare photo.png photo.png",
    "channels level --snr 20 --bits 7",
    "channels error -p 0.1 --bits 3 --code 0,1,3,2,6,7,5,4",
    "channels search -p 0.01 --bits 4 --picture photo.png",
    "channels classify --metric mae",
    "channels results paper-comparisons",
    "radix info --base 2 --digits 0,9",
    "radix numeral -1/3+i",
    "radix value 1T.(1) --base 3 --digits=-1,0,1 --symbols T01",
    "radix expand -1 --base 10",
    "radix orbit 30 --base 2 --digits 0,9",
]
SETS = [
    "stimuli trials alpha --steps 1 --repeats 1 -o out",
    "stimuli set box el --count 2 -o out",
    "channels set photo.png --snr 20,12 -o out",
]


def write_inputs():
    drawn = np.pad(pl.automata.MOTIFS["almond"], 2).repeat(4, 0).repeat(4, 1)
    pl.save_picture("drawn.png", 255 - 255 * drawn)
    pl.save_picture("photo.png", photograph())
    pl.save_picture("heart.png", 255 - 255 * HEART)
    Image.fromarray(lit_unevenly(heart(150, 200, 0.8))).save("snapshot.jpg")
    pl.save("repeat.png", pl.repeats.Repeat(ROW, 21), scale=3, palette="madder")
    pl.save("ranks.csv", pl.channels.PAPER_RANKS)
    Path("screen.csv").write_text("grey,cd/m2\n0,0.2\n64,5.1\n128,23\n192,55\n255,102\n")
    Path("logo.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 90"><path fill-rule="evenodd" '
        'd="M45 84Q2 50 9 25T45 24Q74 0 81 25T45 84ZM37 42a8 8 0 1 0 16 0a8 8 0 1 0-16 0"/></svg>'
    )
    Path("photos").mkdir(exist_ok=True)
    pl.save_picture("photos/a.png", photograph((256, 256)))
    Path("glider.rle").write_text("x = 3, y = 3, rule = B3/S23:T8,6\nbo$2bo$3o!")


def every_command(command=main, names=()):
    """Each command, with the words that name it."""
    if not isinstance(command, click.Group):
        yield names, command
        return
    for name in command.list_commands(None):
        yield from every_command(command.get_command(None, name), (*names, name))
