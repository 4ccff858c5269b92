"""`rn.report`: what reciprocity does to the walk on a network, as numbers and as a page.

The numbers    scope → steps, other_traps, levers → findings → tables
The sentences  phrases → cautions, sentences
The figures    charts
The page       blocks → contents → page
The call       report
"""
