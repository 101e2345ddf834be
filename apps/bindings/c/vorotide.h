/* Vorotide for C99 and later. Names and meanings are those of the C++ API.
 *
 * A point is three doubles, and an array of points is x0 y0 z0 x1 y1 z1 and so on. In two
 * dimensions z is 0. A halfspace is four doubles A B C D, and keeps A x + B y + C z <= D. Arrays
 * name a site by its index. The library keeps no pointer to your arrays.
 *
 * A call that makes an object returns it through its last argument. Release the object with the
 * vorotide_*_free function of its type, which also accepts null.
 *
 * A call that fails returns its kind of error and changes no object. If it was to make an object,
 * it gives null. Calls that take a const object may run in many threads at once. */
#ifndef VOROTIDE_VOROTIDE_H
#define VOROTIDE_VOROTIDE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-use-using, readability-identifier-naming): this is C. */

typedef enum vorotide_error {
  VOROTIDE_SUCCESS,
  /* An argument or a file is wrong, or a file cannot be read or written. */
  VOROTIDE_INPUT_ERROR,
  /* The input is past a documented limit. */
  VOROTIDE_LIMIT_ERROR,
  /* A fault in the library. */
  VOROTIDE_INVARIANT_ERROR,
  VOROTIDE_OUT_OF_MEMORY
} vorotide_error;

/* Whether a site has a cell, and if not, why. */
enum {
  /* No site has this index. */
  VOROTIDE_STATUS_NO_SITE = -1,
  VOROTIDE_STATUS_OK,
  VOROTIDE_STATUS_EMPTY,
  VOROTIDE_STATUS_OUTSIDE,
  VOROTIDE_STATUS_DUPLICATE,
  VOROTIDE_STATUS_UNBOUNDED
};

/* The axes for vorotide_domain_periodic. Combine them with |. */
enum { VOROTIDE_X = 1, VOROTIDE_Y = 2, VOROTIDE_Z = 4 };

/* The fields that vorotide_faces can be asked for. Combine them with |. */
enum {
  VOROTIDE_NEIGHBOR = 1,
  VOROTIDE_WALL = 2,
  VOROTIDE_SHIFT = 4,
  VOROTIDE_SEPARATION = 8,
  VOROTIDE_AREA = 16,
  VOROTIDE_NORMAL = 32,
  VOROTIDE_CENTROID = 64,
  VOROTIDE_VOLUME_GRADIENT = 128,
  VOROTIDE_VERTICES = 256
};

typedef struct vorotide_domain vorotide_domain;
typedef struct vorotide_cell_manager vorotide_cell_manager;
typedef struct vorotide_batch vorotide_batch;
typedef struct vorotide_mesh vorotide_mesh;
typedef struct vorotide_pvd_series vorotide_pvd_series;

/* Names a site for as long as it exists. The first sites are {0, 0}, {1, 0} and so on. A new site
 * may reuse the index of a removed one, but gets another generation, so using a stale id is an
 * error. */
typedef struct vorotide_site_id {
  int32_t index;
  uint32_t generation;
} vorotide_site_id;

/* What an edit did. */
typedef struct vorotide_changes {
  /* The indices of the remaining sites whose cell or status may have changed, in rising order. */
  int64_t cell_count;
  const int64_t* cells;
  /* The indices of the new sites, in the order in which they were inserted. */
  int64_t inserted_count;
  const int64_t* inserted;
  /* How many of `cells` kept their faces and were only measured again, how many were repaired, and
   * how many were built from nothing. */
  int64_t kept, repaired, rebuilt;
} vorotide_changes;

/* The faces of many cells. Row k has the faces from offsets[k] up to offsets[k + 1], and the arrays
 * after `offsets` have an entry for each face. Fields that were not asked for are null. The table
 * is a copy, which stays valid until vorotide_face_table_free, even if the manager is edited or
 * freed. */
typedef struct vorotide_face_table {
  int64_t row_count, face_count;
  const int64_t* offsets;
  /* The index of the site beyond the face, or -1 at a wall. */
  const int64_t* neighbor;
  /* The number of the wall, or -1 between two cells. Walls 0 to 5 are the low and high sides of x,
   * y and z, and the others count from 6. */
  const int* wall;
  /* Each has three numbers a face. `shift` is the periodic image of the neighbour, and `separation`
   * is the vector from the site to that image. */
  const int* shift;
  const double* separation;
  const double* area;
  /* Each has three doubles a face. `normal` points out of the cell. `volume_gradient` is the
   * derivative of the cell's volume with respect to the neighbour's position. */
  const double *normal, *centroid, *volume_gradient;
  /* Face f has the points from vertex_offsets[f] up to vertex_offsets[f + 1], counter-clockwise
   * from outside. */
  const int64_t* vertex_offsets;
  const double* vertices;
  /* This belongs to the library. Do not change it. */
  void* storage;
} vorotide_face_table;

/* Your own arrays, for vorotide_measure to fill. Leave null those that you do not want. */
typedef struct vorotide_measures {
  /* If this is not 0, a face between two sites is listed only for the site with the lower index. */
  int each_face_once;
  /* If this is not 0, all measures are those of the part of each cell within its site's radius. */
  int cut_to_balls;
  /* How many faces the arrays of faces have room for. */
  int64_t face_capacity;
  /* One double a row, and three for `centroid` and `volume_gradient`. The second moment is the
   * integral over the cell of the squared distance to its site. */
  double *volume, *surface_area, *centroid, *volume_gradient, *second_moment;
  /* One double a row: the area of the ball's surface within the cell. It needs `cut_to_balls`. */
  double* free_area;
  /* `offsets` has one element more than there are rows. It and the arrays of faces below have the
   * same meanings as in vorotide_face_table. */
  int64_t* offsets;
  int64_t* neighbor;
  int *wall, *shift;
  double *separation, *area, *normal, *face_centroid, *face_volume_gradient;
} vorotide_measures;

/* The derivatives of an energy with respect to the measures of the cells, for vorotide_gradient. A
 * null array stands for zeros. */
typedef struct vorotide_coefficients {
  /* These have the same meanings as in vorotide_measures. */
  int each_face_once, cut_to_balls;
  /* One double for each index, and three for `centroid`. `free_area` needs `cut_to_balls`. */
  const double *volume, *surface_area, *centroid, *free_area;
  /* `area` has `face_count` doubles: one for each face that vorotide_measure lists with the same
   * `each_face_once` and `cut_to_balls`. */
  int64_t face_count;
  const double* area;
} vorotide_coefficients;

/* Your own arrays, for vorotide_dual to fill. Leave null those that you do not want. */
typedef struct vorotide_simplices {
  /* How many simplices the arrays have room for. */
  int64_t capacity;
  /* These have an entry for each corner, so four for a tetrahedron and three for a triangle. `site`
   * is the index of the corner's site, and `shift` is three numbers for its periodic image.
   * `neighbor` is the simplex opposite the corner, or -1. */
  int64_t* site;
  int* shift;
  int64_t* neighbor;
  /* Three doubles a simplex: the point in which the cells of its corners meet. */
  double* center;
} vorotide_simplices;

/* A named array of `row_count` rows, with `components` numbers in each. The numbers are in either
 * `reals` or `integers`, and the other pointer is null. */
typedef struct vorotide_array {
  const char* name;
  int64_t row_count;
  int components;
  const double* reals;
  const int64_t* integers;
} vorotide_array;

/* A mesh as the lists of a VTK unstructured grid. It has all that a .vtu file has, except arrays of
 * text. The grid is a copy, which stays valid until vorotide_grid_free, even if the mesh is
 * freed. */
typedef struct vorotide_grid {
  /* 3 for polyhedra, 2 for polygons. */
  int dimension;
  int64_t point_count, cell_count, face_count;
  const double* points;
  /* Cell c has the points from cell_points[cell_offsets[c]] up to cell_points[cell_offsets[c + 1]]:
   * in order around a polygon, and each once for a polyhedron. */
  const int64_t *cell_offsets, *cell_points;
  /* These are null for polygons. Cell c has the faces from first_face[c] up to first_face[c + 1],
   * so a face between two cells is listed twice. `face_offsets` and `face_points` list the points
   * of each face in the same way as those of cells, counter-clockwise from outside. */
  const int64_t *first_face, *face_offsets, *face_points;
  int cell_array_count, field_array_count;
  const vorotide_array *cell_arrays, *field_arrays;
  /* This belongs to the library. Do not change it. */
  void* storage;
} vorotide_grid;

/* Returns how wide cells should be at a point. Only ratios matter, so any unit will do. The value
 * must be positive and finite. The function may be called from several threads at once. */
typedef double (*vorotide_size_field)(const double point[3], void* context);

/* NOLINTEND(modernize-use-using, readability-identifier-naming) */

/* Returns the message of the last call that failed on this thread. The text is valid until another
 * call fails on this thread. */
const char* vorotide_message(void);
/* Returns the version of the library, as "MAJOR.MINOR.PATCH". */
const char* vorotide_version(void);
/* Limits the number of threads that the library uses in this process. `count` is at most 4096. With
 * 0, which is the default, all cores are used. */
vorotide_error vorotide_set_threads(int count);

/* Domains. A domain is the region that the cells fill. */

/* Makes an axis-aligned box between two corners. */
vorotide_error vorotide_domain_box(const double low[3], const double high[3],
                                   vorotide_domain** domain);
/* Makes the parallelepiped with the corner `origin` and the right-handed edges a, b and c. */
vorotide_error vorotide_domain_triclinic(const double origin[3], const double a[3],
                                         const double b[3], const double c[3],
                                         vorotide_domain** domain);
/* Makes a box in two dimensions, where volumes are areas and faces are edges. */
vorotide_error vorotide_domain_rectangle(const double low[2], const double high[2],
                                         vorotide_domain** domain);
/* Makes a skewed box in two dimensions. The edge b is counter-clockwise from a. */
vorotide_error vorotide_domain_parallelogram(const double origin[2], const double a[2],
                                             const double b[2], vorotide_domain** domain);
/* Makes a domain of all space, or with `dimension` 2 of the plane z = 0. Outer cells are
 * infinite. */
vorotide_error vorotide_domain_unbounded(int dimension, vorotide_domain** domain);
/* Makes a domain of the inside of a closed triangle surface. Each triangle is three indices into
 * `points`. Cells are cut to the surface, and may be concave or in pieces. */
vorotide_error vorotide_domain_solid(int64_t point_count, const double* points,
                                     int64_t triangle_count, const int* triangles,
                                     vorotide_domain** domain);
/* Reads a closed surface from an STL, OBJ, PLY, OFF or STEP file, and makes a domain of its
 * inside. */
vorotide_error vorotide_read_solid(const char* path, vorotide_domain** domain);
void vorotide_domain_free(vorotide_domain* domain);

/* The following calls change a domain in place. That does not affect a cell manager, which has its
 * own copy of its domain. */

/* Makes the domain periodic along exactly these axes. Added walls must be parallel to them. */
vorotide_error vorotide_domain_periodic(vorotide_domain* domain, int axes);
/* Lets sites that lie beyond the walls take part. Each gets the part of its cell that lies in the
 * domain. */
vorotide_error vorotide_domain_with_outside_sites(vorotide_domain* domain);
/* Adds one wall that consists of `count` halfspaces. */
vorotide_error vorotide_domain_wall(vorotide_domain* domain, int64_t count, const double* facets);

/* Curved walls. Each call adds a wall that keeps the inside of a surface, and is made of facets
 * that touch the surface from outside. `chord_error` is their largest distance from it, as a share
 * of the radius, and is at most 0.25. Passing 0 chooses the default, 1e-3. */

/* Adds a sphere. */
vorotide_error vorotide_sphere_wall(vorotide_domain* domain, const double center[3], double radius,
                                    double chord_error);
/* Adds an infinite cylinder. */
vorotide_error vorotide_cylinder_wall(vorotide_domain* domain, const double point_on_axis[3],
                                      const double axis[3], double radius, double chord_error);
/* Adds an infinite cone that opens from `apex` in the direction `axis`. `half_angle` is in
 * radians. */
vorotide_error vorotide_cone_wall(vorotide_domain* domain, const double apex[3],
                                  const double axis[3], double half_angle, double chord_error);
/* Adds a circle to a domain in two dimensions. */
vorotide_error vorotide_circle_wall(vorotide_domain* domain, const double center[2], double radius,
                                    double chord_error);

/* The cell manager, which holds a diagram and keeps it up to date under edits. */

/* Builds the Voronoi diagram of `count` sites, or their power diagram if `radii` is not null. Site
 * k gets the index k. Results leave out edges that are shorter than `*tolerance` times the local
 * spacing of the sites. A null `tolerance` chooses the default, 1e-10. */
vorotide_error vorotide_cell_manager_create(const vorotide_domain* domain, int64_t count,
                                            const double* positions, const double* radii,
                                            const double* tolerance, vorotide_cell_manager** cells);
void vorotide_cell_manager_free(vorotide_cell_manager* cells);
/* Returns the number of sites, with or without a cell, or 0 if `cells` is null. */
int64_t vorotide_size(const vorotide_cell_manager* cells);
/* Returns a number that is above the index of every site, or 0 if `cells` is null. It is the length
 * of arrays that have a row for each index. */
int64_t vorotide_index_bound(const vorotide_cell_manager* cells);
/* Returns the dimension of the domain, 2 or 3, or 0 if `cells` is null. */
int vorotide_dimension(const vorotide_cell_manager* cells);
/* Returns 1 if the id names a site that exists, and otherwise 0. */
int vorotide_has(const vorotide_cell_manager* cells, vorotide_site_id id);
/* Sets `*id` to the id of the site that has this index now. It is an input error if there is
 * none. */
vorotide_error vorotide_id(const vorotide_cell_manager* cells, int64_t index, vorotide_site_id* id);
/* Writes for each of `count` points the index of the site whose cell holds it, or -1 if the point
 * is outside the domain. */
vorotide_error vorotide_locate(const vorotide_cell_manager* cells, int64_t count,
                               const double* points, int64_t* indices);
/* Checks the whole diagram, and returns VOROTIDE_INVARIANT_ERROR if it finds a fault. It takes as
 * long as a few fresh builds. */
vorotide_error vorotide_validate(const vorotide_cell_manager* cells);

/* Edits. After each, the cells are those of a fresh build. */

/* Adds a site, and sets `*id` to its id unless `id` is null. */
vorotide_error vorotide_insert(vorotide_cell_manager* cells, const double position[3],
                               double radius, vorotide_site_id* id);
vorotide_error vorotide_remove(vorotide_cell_manager* cells, vorotide_site_id id);
vorotide_error vorotide_move(vorotide_cell_manager* cells, vorotide_site_id id,
                             const double position[3]);
vorotide_error vorotide_set_radius(vorotide_cell_manager* cells, vorotide_site_id id,
                                   double radius);
/* Moves all sites at once, as in a time step. `positions` has a point for each index, so `count`
 * must be vorotide_index_bound. The points of unused indices are ignored. `domain` is the new
 * domain, or null to keep the present one. */
vorotide_error vorotide_move_all(vorotide_cell_manager* cells, int64_t count,
                                 const double* positions, const vorotide_domain* domain);
/* Makes all edits of a batch at once, with the result of making them in order. */
vorotide_error vorotide_apply(vorotide_cell_manager* cells, const vorotide_batch* batch);
/* Describes in `*changes` what the last successful edit did. Relaxation and the fitting of volumes
 * are not recorded. The arrays belong to the manager, and are valid until the next edit. */
vorotide_error vorotide_last_changes(vorotide_cell_manager* cells, vorotide_changes* changes);

/* Batches. A batch collects edits for vorotide_apply. */

/* Makes an empty batch. */
vorotide_error vorotide_batch_create(vorotide_batch** batch);
/* Adds an insertion to the batch. Once the batch is applied, vorotide_last_changes gives the index
 * of the new site. */
vorotide_error vorotide_batch_insert(vorotide_batch* batch, const double position[3],
                                     double radius);
vorotide_error vorotide_batch_remove(vorotide_batch* batch, vorotide_site_id id);
vorotide_error vorotide_batch_move(vorotide_batch* batch, vorotide_site_id id,
                                   const double position[3]);
vorotide_error vorotide_batch_set_radius(vorotide_batch* batch, vorotide_site_id id, double radius);
/* Makes the batch change the domain too. Positions in the batch refer to the new domain. */
vorotide_error vorotide_batch_set_domain(vorotide_batch* batch, const vorotide_domain* domain);
void vorotide_batch_free(vorotide_batch* batch);

/* Sampling and relaxation. `size` may be null, for cells of one size. `context` is passed on to
 * it. */

/* Writes `count` independent random points of the domain to `points`. The same seed gives the same
 * points. */
vorotide_error vorotide_sample_uniform(const vorotide_domain* domain, int64_t count, uint64_t seed,
                                       vorotide_size_field size, void* context, double* points);
/* Writes `count` random points of the domain to `points`. They keep apart by about three quarters
 * of their mean spacing. The same seed gives the same points. */
vorotide_error vorotide_sample_poisson_disc(const vorotide_domain* domain, int64_t count,
                                            uint64_t seed, vorotide_size_field size, void* context,
                                            double* points);
/* Moves every site to the centroid of its cell, at most `iterations` times (Lloyd's method). It
 * stops earlier if the energy stops falling. */
vorotide_error vorotide_relax(vorotide_cell_manager* cells, int iterations,
                              vorotide_size_field size, void* context);
/* Sets the radii so that the cells have these volumes, scaled to fill the domain. The sites do not
 * move. `volumes` has a value for each index, so `count` must be vorotide_index_bound. */
vorotide_error vorotide_fit_volumes(vorotide_cell_manager* cells, int64_t count,
                                    const double* volumes);
/* Works like vorotide_fit_volumes, but for the part of each cell that lies within its site's
 * radius. These volumes are not scaled, and must leave some of the domain empty. */
vorotide_error vorotide_fit_ball_volumes(vorotide_cell_manager* cells, int64_t count,
                                         const double* volumes);

/* Reading cells. The calls from here to vorotide_neighbors work in parallel, and give a row for
 * each of the `count` sites in `indices`. If `indices` is null, `count` must be
 * vorotide_index_bound, and row k belongs to index k. The row of an index that no site has is then
 * zero, and has no faces. */

/* Writes one VOROTIDE_STATUS_* value a row. An unused index gets VOROTIDE_STATUS_NO_SITE. */
vorotide_error vorotide_status(const vorotide_cell_manager* cells, int64_t count,
                               const int64_t* indices, int* out);
/* Writes the radii of the sites, one double a row. */
vorotide_error vorotide_radius(const vorotide_cell_manager* cells, int64_t count,
                               const int64_t* indices, double* out);
/* Writes the volumes, one double a row. A site without a cell has 0, and an unbounded cell
 * infinity. */
vorotide_error vorotide_volume(const vorotide_cell_manager* cells, int64_t count,
                               const int64_t* indices, double* out);
/* Writes the surface areas, one double a row. */
vorotide_error vorotide_surface_area(const vorotide_cell_manager* cells, int64_t count,
                                     const int64_t* indices, double* out);
/* Writes the positions of the sites, three doubles a row. They are wrapped into the box along
 * periodic axes. */
vorotide_error vorotide_site(const vorotide_cell_manager* cells, int64_t count,
                             const int64_t* indices, double* out);
/* Writes the centroids, three doubles a row. That of an unbounded cell is NaN, and a site without a
 * cell gets its own position. */
vorotide_error vorotide_centroid(const vorotide_cell_manager* cells, int64_t count,
                                 const int64_t* indices, double* out);
/* Writes the derivative of each volume with respect to the position of the cell's own site, three
 * doubles a row. */
vorotide_error vorotide_volume_gradient(const vorotide_cell_manager* cells, int64_t count,
                                        const int64_t* indices, double* out);
/* Fills your arrays with measures of cells and faces in one pass, which is the quickest way to get
 * several. It sets `*face_count` to the number of faces, unless `face_count` is null. It is an
 * input error if the faces do not fit. If all arrays are null, it only counts the faces, which
 * costs little. */
vorotide_error vorotide_measure(const vorotide_cell_manager* cells, int64_t count,
                                const int64_t* indices, const vorotide_measures* arrays,
                                int64_t* face_count);
/* Makes a table of the cells' faces, including those on walls, with the given `fields`. It
 * overwrites `*table` without freeing it, and leaves it empty on failure. */
vorotide_error vorotide_faces(const vorotide_cell_manager* cells, int64_t count,
                              const int64_t* indices, int fields, vorotide_face_table* table);
/* Works like vorotide_faces with only VOROTIDE_NEIGHBOR, but leaves out the faces on walls. It is
 * several times faster. */
vorotide_error vorotide_neighbors(const vorotide_cell_manager* cells, int64_t count,
                                  const int64_t* indices, vorotide_face_table* table);
void vorotide_face_table_free(vorotide_face_table* table);

/* Gradients and the dual. */

/* Computes the gradient of an energy from its derivatives with respect to the measures. For each
 * index, `position` gets the three derivatives with respect to the site's position, and `weight`
 * the derivative with respect to its radius squared. Either may be null. `count` must be
 * vorotide_index_bound. */
vorotide_error vorotide_gradient(const vorotide_cell_manager* cells, int64_t count,
                                 const vorotide_coefficients* coefficients, double* position,
                                 double* weight);
/* Fills your arrays with the Delaunay triangulation, or with radii the regular triangulation. It
 * sets `*count` to the number of simplices, unless `count` is null. It is an input error if they do
 * not fit. If all arrays are null, it only counts them. */
vorotide_error vorotide_dual(const vorotide_cell_manager* cells, const vorotide_simplices* arrays,
                             int64_t* count);

/* Meshes. */

/* Makes the conforming mesh of all cells, by rising index. The mesh is a copy, which later edits do
 * not change. Pass null for `low` and `high` if the domain has a box. Otherwise they are the
 * corners of a box that holds every site, and the cells are cut to it. */
vorotide_error vorotide_mesh_create(const vorotide_cell_manager* cells, const double* low,
                                    const double* high, vorotide_mesh** mesh);
/* Adds a cell array to the mesh, or replaces the one of that name, which must not be "id". `values`
 * has `components` doubles for each of `count` indices, and each cell takes the values at the index
 * of its site. */
vorotide_error vorotide_mesh_set_cell_array(vorotide_mesh* mesh, const char* name, int64_t count,
                                            int components, const double* values);
void vorotide_mesh_free(vorotide_mesh* mesh);
/* Converts a mesh to the lists of a VTK unstructured grid. It overwrites `*grid` without freeing
 * it, and leaves it empty on failure. It works in a build without VTK too. */
vorotide_error vorotide_mesh_grid(const vorotide_mesh* mesh, vorotide_grid* grid);
void vorotide_grid_free(vorotide_grid* grid);

/* Files. In a build without VTK, every call that reads or writes a file is an input error. */

/* Writes the cells as VTK polyhedra, or in two dimensions as polygons, with all arrays. */
vorotide_error vorotide_write_vtu(const char* path, const vorotide_mesh* mesh);
/* Writes each face once as a VTK polygon, or in two dimensions each cell. */
vorotide_error vorotide_write_vtp(const char* path, const vorotide_mesh* mesh);
/* Writes an OpenFOAM case: the empty file `path`, such as "case/part.foam", and the mesh beside it.
 * Cells that checkMesh would reject are improved first. */
vorotide_error vorotide_write_foam(const char* path, const vorotide_mesh* mesh);
/* Writes a geometry for Gmsh to mesh. */
vorotide_error vorotide_write_geo(const char* path, const vorotide_mesh* mesh);
/* Saves the whole state of a manager. If the write fails, an old file stays whole. */
vorotide_error vorotide_write_restart(const char* path, const vorotide_cell_manager* cells);
/* Makes a manager from a saved state. On the same kind of processor, it gives the same results as
 * the original after the same edits, bit for bit. A damaged file is an input error. */
vorotide_error vorotide_read_restart(const char* path, vorotide_cell_manager** cells);
/* Starts an animation for ParaView: the .pvd file `path`, and beside it a .vtu file for each
 * frame. */
vorotide_error vorotide_pvd_series_create(const char* path, vorotide_pvd_series** series);
/* Writes one frame, after which the .pvd file is valid. `time` must rise from frame to frame. */
vorotide_error vorotide_pvd_series_add(vorotide_pvd_series* series, const vorotide_mesh* mesh,
                                       double time);
void vorotide_pvd_series_free(vorotide_pvd_series* series);

#ifdef __cplusplus
}
#endif

#endif
