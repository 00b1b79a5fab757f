# What the tests of the GEGL and video hosts compare with.
executable('still', 'still.c', dependencies: core_dep)

# The filters' tables, for the tests that walk them.
executable('list-tables', 'list-tables.c', dependencies: core_dep)

# Lets melt start reliably on a busy machine.
shared_module('mlt-start', 'mlt-start.c', dependencies: cc.find_library('dl', required: false))
