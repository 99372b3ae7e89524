// The unit square, graded toward the equatorial jet and the vortex ring at its end.
// x = 2 beta / pi with r = kappa tan(beta), and y = 2 theta / pi: the equator is y = 1.
//
//   gmsh -2 -setnumber size 0.16 jet.geo -o coarse.msh
//   gmsh -2 -setnumber size 0.09 jet.geo -o medium.msh
//   gmsh -2 -setnumber size 0.05 jet.geo -o fine.msh
DefineConstant[ size = 0.16 ];

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, 1, 0};
Point(4) = {0, 1, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1, 2, 3, 4};
Plane Surface(1) = {1};
Physical Surface(1) = {1};

Field[1] = MathEval;
Field[1].F = Sprintf("%g * Min(1, 0.1 + 1.1 * Sqrt(Max(0, Abs(x - 0.42) - 0.12)^2 + Max(0, 0.94 - y)^2))", size);
Background Field = 1;

Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.Algorithm = 6;
Mesh.MshFileVersion = 4.1;
