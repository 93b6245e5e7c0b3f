"""The benchmark rows, with a file for each family."""

from . import automata, channels, growth, radix, repeats, textures

ROWS = {
    row.name: row
    for family in (automata, repeats, textures, channels, radix, growth)
    for row in family.ROWS
}
