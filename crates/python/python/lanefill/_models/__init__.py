"""Models: plain Python functions of one path, as laws. Each module uses only those before it.

1. `bytecode` reads compiled functions.
2. `text` finds the text that a function was compiled from.
3. `carried` is the form in which a model holds that text and the values that it names.
4. `capture` puts live functions and values into that form.
5. `rebuild` makes live ones from it again.
6. `replay` runs a plain function on the recorded draws of a path.
7. `model` has the public class and function.
"""
