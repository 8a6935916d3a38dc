"""The methods and studies of box girders and hull modules, in the units of their results."""
