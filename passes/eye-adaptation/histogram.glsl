// The histogram has a row for each band of the picture. Column 0 holds the fraction of the band that is subject in r, and its
// mean log luminance in a. Each other channel holds the fraction that lies above an edge, and edges are a stop apart.
const float LOWEST_EDGE = -19.0;
// An edge is a logistic curve with this slope per stop. A hard one would make exposure jump.
const float EDGE_SLOPE = 6.0;
