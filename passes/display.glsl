// The steps that see a colour, and no place.

// From exposed light to display light whose 1.0 is SDR white: the grade and the tone mapper.
slot vec3 display(vec3 color);
// From display light to the signal.
slot vec3 toSignal(vec3 color);
