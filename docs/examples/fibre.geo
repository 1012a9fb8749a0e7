// One period: a fibre in a matrix.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Disk(2) = {0.5, 0.5, 0, 0.3};
BooleanFragments{ Surface{1, 2}; Delete; }{}
Physical Surface("fibre") = {2};
Physical Surface("matrix") = {3};
Mesh.ElementOrder = 2;
Mesh.MeshSizeMax = 0.25;
Mesh.MeshSizeFromCurvature = 16;
