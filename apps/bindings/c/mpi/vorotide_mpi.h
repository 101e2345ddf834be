/* Vorotide under MPI, for C99 and later: one diagram over the sites of all ranks. Names and
 * meanings are those of DistributedCells in C++, and the conventions are those of vorotide.h.
 *
 * Arrays have a row for each site. The first vorotide_distributed_size rows are the sites that this
 * rank owns, in the order in which it gave them. The ghosts follow. They are copies of other ranks'
 * sites, include every neighbour of an own site, and change with each edit.
 *
 * Every rank must make the collective calls, in the same order. If such a call fails on any rank,
 * it returns the same error and message on all ranks. Bad arguments change nothing. A null `cells`
 * or MPI_COMM_NULL is reported only on the rank that passed it, since there is then no communicator
 * through which to tell the others. */
#ifndef VOROTIDE_VOROTIDE_MPI_H
#define VOROTIDE_VOROTIDE_MPI_H

#include <mpi.h>
#include <vorotide/vorotide.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vorotide_distributed_cells vorotide_distributed_cells;
typedef struct vorotide_distributed_batch vorotide_distributed_batch;

/* Collective calls. */

/* Builds the cells of this rank's sites. Each rank passes the `count` sites that it owns, which may
 * be none. Ids must not be negative, and must be distinct over all ranks. If `check_ids` is 0,
 * repeated ids are not detected, and give wrong cells. `radii` and `tolerance` may be null, as in
 * vorotide_cell_manager_create. The domain, the tolerance and `check_ids` must be the same on all
 * ranks. */
vorotide_error vorotide_distributed_cells_create(MPI_Comm comm, const vorotide_domain* domain,
                                                 int64_t count, const int64_t* ids,
                                                 const double* positions, const double* radii,
                                                 const double* tolerance, int check_ids,
                                                 vorotide_distributed_cells** cells);
/* Frees the cells. It accepts null, and may be called after MPI_Finalize. */
void vorotide_distributed_cells_free(vorotide_distributed_cells* cells);
/* Moves all sites at once, as in a time step. `positions` has a point for each site that this rank
 * owns. `domain` is the new domain, or null to keep the present one. */
vorotide_error vorotide_distributed_move_all(vorotide_distributed_cells* cells, int64_t count,
                                             const double* positions,
                                             const vorotide_domain* domain);
/* Makes a step after which this rank owns the given sites, in the given order. Sites are matched by
 * id, so they may appear, vanish, change their radius or pass from one rank to another. `radii` may
 * be null, and a null `domain` keeps the present one. */
vorotide_error vorotide_distributed_update(vorotide_distributed_cells* cells, int64_t count,
                                           const int64_t* ids, const double* positions,
                                           const double* radii, const vorotide_domain* domain);
/* Makes the edits of every rank's batch. The sites that stay keep their order. The inserted sites
 * follow them, and then come those that were handed to this rank, in the order of their old
 * ranks. */
vorotide_error vorotide_distributed_apply(vorotide_distributed_cells* cells,
                                          const vorotide_distributed_batch* batch);
/* Fills the ghosts' rows of an array with the values that their owners have. `values` has
 * `row_size` bytes for each row, and `count` must be the number of own sites plus ghosts. */
vorotide_error vorotide_distributed_exchange(vorotide_distributed_cells* cells, int64_t count,
                                             int64_t row_size, void* values);
/* Makes this rank's piece of the mesh. `low` and `high` are as for vorotide_mesh_create. The cell
 * arrays `id` and `row` hold the id and the row of each cell's site. For such a piece,
 * vorotide_mesh_set_cell_array takes its values by row. */
vorotide_error vorotide_distributed_mesh_create(vorotide_distributed_cells* cells,
                                                const double* low, const double* high,
                                                vorotide_mesh** piece);
/* Writes the pieces of all ranks as one mesh for ParaView: the .pvtu file `path`, and beside it a
 * .vtu file for each rank that has cells. All pieces must have the same arrays. */
vorotide_error vorotide_distributed_write_pvtu(vorotide_distributed_cells* cells, const char* path,
                                               const vorotide_mesh* piece);

/* The remaining calls are not collective. */

/* Returns the number of sites that this rank owns, or 0 if `cells` is null. */
int64_t vorotide_distributed_size(const vorotide_distributed_cells* cells);
/* Returns the number of ghosts on this rank, or 0 if `cells` is null. */
int64_t vorotide_distributed_ghost_count(const vorotide_distributed_cells* cells);
/* Writes the id of the site in each row. `count` must be the number of own sites plus ghosts. */
vorotide_error vorotide_distributed_ids(const vorotide_distributed_cells* cells, int64_t count,
                                        int64_t* out);
/* Writes the rank that owns the site in each row. `count` must be the number of own sites plus
 * ghosts. */
vorotide_error vorotide_distributed_ranks(const vorotide_distributed_cells* cells, int64_t count,
                                          int* out);
vorotide_error vorotide_distributed_status(const vorotide_distributed_cells* cells, int64_t count,
                                           const int64_t* rows, int* out);
vorotide_error vorotide_distributed_radius(const vorotide_distributed_cells* cells, int64_t count,
                                           const int64_t* rows, double* out);
vorotide_error vorotide_distributed_site(const vorotide_distributed_cells* cells, int64_t count,
                                         const int64_t* rows, double* out);

/* Reading cells. These four calls work like vorotide_status, vorotide_radius, vorotide_site and
 * vorotide_measure. `rows` lists `count` rows of own sites. If it is null, all own sites are read,
 * and `count` must be vorotide_distributed_size. */

/* Here a neighbour is given as a row, which may be a ghost's. `each_face_once` lists a face for the
 * lower of its two rows. A face between two ranks is therefore listed on both, and each rank can
 * sum its own fluxes. */
vorotide_error vorotide_distributed_measure(const vorotide_distributed_cells* cells, int64_t count,
                                            const int64_t* rows, const vorotide_measures* arrays,
                                            int64_t* face_count);

/* Batches. A batch collects the edits that one rank makes to its own sites, for
 * vorotide_distributed_apply. It may name each id only once. */

/* Makes an empty batch. */
vorotide_error vorotide_distributed_batch_create(vorotide_distributed_batch** batch);
vorotide_error vorotide_distributed_batch_insert(vorotide_distributed_batch* batch, int64_t id,
                                                 const double position[3], double radius);
vorotide_error vorotide_distributed_batch_remove(vorotide_distributed_batch* batch, int64_t id);
/* Makes `rank` the owner of the site when the batch is applied. */
vorotide_error vorotide_distributed_batch_hand_over(vorotide_distributed_batch* batch, int64_t id,
                                                    int rank);
void vorotide_distributed_batch_free(vorotide_distributed_batch* batch);

#ifdef __cplusplus
}
#endif

#endif
