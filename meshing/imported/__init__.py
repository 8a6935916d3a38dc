"""Shell meshes made by other programs: reading, checking, selecting from and refining them."""
