// The part: a plate with a hole.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 1};
Disk(2) = {1, 0.5, 0, 0.25};
BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
Physical Surface("plate") = {1};
Physical Curve("hole") = Curve In BoundingBox{0.7, 0.2, -1, 1.3, 0.8, 1};
Mesh.ElementOrder = 2;
Mesh.MeshSizeMax = 0.25;
Mesh.MeshSizeFromCurvature = 12;
