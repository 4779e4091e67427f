"""The measures of the pentagrid's cell, as plain names."""

from pentagrid.geometry.geodesics import bends as bends
from pentagrid.geometry.geodesics import beziers as beziers
from pentagrid.geometry.geodesics import geodesics as geodesics
from pentagrid.geometry.tiling import PENTAGRID

STRIDE = PENTAGRID.shape.stride
CIRCUMRADIUS = PENTAGRID.shape.circumradius
SIDE_ANGLES = PENTAGRID.shape.side_angles
VERTICES = PENTAGRID.shape.vertices
MIDPOINTS = PENTAGRID.shape.midpoints
SIDE_ENDS = PENTAGRID.shape.side_ends
WIDTH = PENTAGRID.shape.width
outline = PENTAGRID.shape.outline
