!> The cells of some sites, kept up to date under edits.
module vorotide_cells
  use vorotide_batches
  use vorotide_c
  use vorotide_domains, only: vorotide_domain
  use vorotide_errors
  use vorotide_meshes, only: vorotide_mesh
  use vorotide_tables
  implicit none
  private
  public :: vorotide_cell_manager_create, vorotide_set_threads, measure_with, from_zero, bad_shape

  integer, parameter, public :: vorotide_status_no_site = -1, vorotide_status_ok = 0, &
    vorotide_status_empty = 1, vorotide_status_outside = 2, vorotide_status_duplicate = 3, &
    vorotide_status_unbounded = 4

  !> The procedures that read cells return a result for each of `indices`, or for every index if
  !> `indices` is absent.
  type, public :: vorotide_cell_manager
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: size => site_count, has => has_site
    procedure :: index_bound, id, locate, validate, mesh, free
    procedure :: insert, remove, move, set_radius, move_all, apply, last_changes
    procedure :: relax, fit_volumes
    procedure :: status, radius, volume, surface_area, site, centroid, volume_gradient
    procedure :: measure, faces, neighbors
  end type

  character(*), parameter :: bad_shape = 'points must have the shape (3, n)'

contains

  subroutine vorotide_set_threads(count, stat)
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    call check(c_set_threads(count), stat)
  end subroutine

  function vorotide_cell_manager_create(domain, positions, radii, tolerance, stat) result(cells)
    type(vorotide_domain), intent(in) :: domain
    real(c_double), intent(in) :: positions(:, :)
    real(c_double), intent(in), optional :: radii(:), tolerance
    integer, intent(out), optional :: stat
    type(vorotide_cell_manager) :: cells
    real(c_double), allocatable :: packed(:)
    if (refused(size(positions, 1) /= 3, bad_shape, stat)) return
    if (present(radii)) then
      if (refused(size(radii) /= size(positions, 2), 'each site needs one radius', stat)) return
      packed = radii
    end if
    call check(c_cell_manager_create(domain%handle, c_count(size(positions, 2)), positions, &
                                     packed, tolerance, cells%handle), stat)
  end function

  subroutine free(cells)
    class(vorotide_cell_manager), intent(inout) :: cells
    call c_cell_manager_free(cells%handle)
    cells%handle = c_null_ptr
  end subroutine

  pure integer function site_count(cells)
    class(vorotide_cell_manager), intent(in) :: cells
    site_count = int(c_size(cells%handle))
  end function

  !> The length of an array that has an entry for each index.
  pure integer function index_bound(cells)
    class(vorotide_cell_manager), intent(in) :: cells
    index_bound = int(c_index_bound(cells%handle))
  end function

  logical function has_site(cells, id)
    class(vorotide_cell_manager), intent(in) :: cells
    type(vorotide_site_id), intent(in) :: id
    has_site = c_has(cells%handle, to_c(id)) /= 0
  end function

  !> The site that has this index now.
  type(vorotide_site_id) function id(cells, index, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in) :: index
    integer, intent(out), optional :: stat
    type(c_site_id) :: found
    found = c_site_id(-1, 0)
    call check(c_id(cells%handle, c_count(index) - 1, found), stat)
    id = from_c(found)
  end function

  !> For each point, the index of the site whose cell holds it, or 0 outside the domain.
  function locate(cells, points, stat) result(indices)
    class(vorotide_cell_manager), intent(in) :: cells
    real(c_double), intent(in) :: points(:, :)
    integer, intent(out), optional :: stat
    integer, allocatable :: indices(:)
    integer(c_int64_t), allocatable :: found(:)
    allocate (found(size(points, 2)), source=-1_c_int64_t)
    if (.not. refused(size(points, 1) /= 3, bad_shape, stat)) then
      call check(c_locate(cells%handle, c_count(size(found)), points, found), stat)
    end if
    indices = int(found) + 1
  end function

  subroutine validate(cells, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(out), optional :: stat
    call check(c_validate(cells%handle), stat)
  end subroutine

  !> For a domain without a box, `low` and `high` give a box to cut the cells to.
  type(vorotide_mesh) function mesh(cells, low, high, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    real(c_double), intent(in), optional :: low(3), high(3)
    integer, intent(out), optional :: stat
    call check(c_mesh_create(cells%handle, low, high, mesh%handle), stat)
  end function

  subroutine insert(cells, position, radius, id, stat)
    class(vorotide_cell_manager), intent(inout) :: cells
    real(c_double), intent(in) :: position(3)
    real(c_double), intent(in), optional :: radius
    type(vorotide_site_id), intent(out), optional :: id
    integer, intent(out), optional :: stat
    type(c_site_id) :: added
    added = c_site_id(-1, 0)
    call check(c_insert(cells%handle, position, or_zero(radius), added), stat)
    if (present(id)) id = from_c(added)
  end subroutine

  subroutine remove(cells, id, stat)
    class(vorotide_cell_manager), intent(inout) :: cells
    type(vorotide_site_id), intent(in) :: id
    integer, intent(out), optional :: stat
    call check(c_remove(cells%handle, to_c(id)), stat)
  end subroutine

  subroutine move(cells, id, position, stat)
    class(vorotide_cell_manager), intent(inout) :: cells
    type(vorotide_site_id), intent(in) :: id
    real(c_double), intent(in) :: position(3)
    integer, intent(out), optional :: stat
    call check(c_move(cells%handle, to_c(id), position), stat)
  end subroutine

  subroutine set_radius(cells, id, radius, stat)
    class(vorotide_cell_manager), intent(inout) :: cells
    type(vorotide_site_id), intent(in) :: id
    real(c_double), intent(in) :: radius
    integer, intent(out), optional :: stat
    call check(c_set_radius(cells%handle, to_c(id), radius), stat)
  end subroutine

  !> One time step, perhaps in a new domain. There is a position for every index.
  subroutine move_all(cells, positions, domain, stat)
    class(vorotide_cell_manager), intent(inout) :: cells
    real(c_double), intent(in) :: positions(:, :)
    type(vorotide_domain), intent(in), optional :: domain
    integer, intent(out), optional :: stat
    type(c_ptr) :: region
    if (refused(size(positions, 1) /= 3, bad_shape, stat)) return
    region = c_null_ptr
    if (present(domain)) then
      region = domain%handle
      if (refused(.not. c_associated(region), 'domain is null', stat)) return
    end if
    call check(c_move_all(cells%handle, c_count(size(positions, 2)), positions, region), stat)
  end subroutine

  subroutine apply(cells, batch, stat)
    class(vorotide_cell_manager), intent(inout) :: cells
    type(vorotide_batch), intent(inout) :: batch
    integer, intent(out), optional :: stat
    call check(c_apply(cells%handle, opened(batch)), stat)
  end subroutine

  type(vorotide_changes) function last_changes(cells, stat) result(changes)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(out), optional :: stat
    type(c_changes) :: last
    last = c_changes(0, c_null_ptr, 0, c_null_ptr, 0, 0, 0)
    call check(c_last_changes(cells%handle, last), stat)
    call copy_changes(last, changes)
  end function

  subroutine relax(cells, iterations, stat)
    class(vorotide_cell_manager), intent(inout) :: cells
    integer, intent(in) :: iterations
    integer, intent(out), optional :: stat
    call check(c_relax(cells%handle, iterations, c_null_funptr, c_null_ptr), stat)
  end subroutine

  subroutine fit_volumes(cells, volumes, stat)
    class(vorotide_cell_manager), intent(inout) :: cells
    real(c_double), intent(in) :: volumes(:)
    integer, intent(out), optional :: stat
    call check(c_fit_volumes(cells%handle, c_count(size(volumes)), volumes), stat)
  end subroutine

  pure integer(c_int64_t) function row_count(cells, indices)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in), optional :: indices(:)
    row_count = cells%index_bound()
    if (present(indices)) row_count = size(indices)
  end function

  !> Converts indices to count from 0. If `indices` is absent, `rows` stays unallocated, and so
  !> counts as absent when it is passed on.
  subroutine from_zero(indices, rows)
    integer, intent(in), optional :: indices(:)
    integer(c_int64_t), allocatable, intent(out) :: rows(:)
    if (present(indices)) rows = c_count(indices) - 1
  end subroutine

  subroutine read_rows(read, cells, out, indices, stat)
    procedure(reads) :: read
    class(vorotide_cell_manager), intent(in) :: cells
    type(*), target, intent(inout) :: out(*)
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: rows(:)
    call from_zero(indices, rows)
    call check(read(cells%handle, row_count(cells, indices), rows, c_loc(out)), stat)
  end subroutine

  function status(cells, indices, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    integer(c_int), allocatable :: status(:)
    allocate (status(row_count(cells, indices)), source=vorotide_status_no_site)
    call read_rows(c_status, cells, status, indices, stat)
  end function

  function radius(cells, indices, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: radius(:)
    allocate (radius(row_count(cells, indices)), source=0.0_c_double)
    call read_rows(c_radius, cells, radius, indices, stat)
  end function

  function volume(cells, indices, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: volume(:)
    allocate (volume(row_count(cells, indices)), source=0.0_c_double)
    call read_rows(c_volume, cells, volume, indices, stat)
  end function

  function surface_area(cells, indices, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: surface_area(:)
    allocate (surface_area(row_count(cells, indices)), source=0.0_c_double)
    call read_rows(c_surface_area, cells, surface_area, indices, stat)
  end function

  function site(cells, indices, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: site(:, :)
    allocate (site(3, row_count(cells, indices)), source=0.0_c_double)
    call read_rows(c_site, cells, site, indices, stat)
  end function

  function centroid(cells, indices, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: centroid(:, :)
    allocate (centroid(3, row_count(cells, indices)), source=0.0_c_double)
    call read_rows(c_centroid, cells, centroid, indices, stat)
  end function

  function volume_gradient(cells, indices, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: volume_gradient(:, :)
    allocate (volume_gradient(3, row_count(cells, indices)), source=0.0_c_double)
    call read_rows(c_volume_gradient, cells, volume_gradient, indices, stat)
  end function

  !> Fills the arrays that are given, which may be longer than is needed. Those of points and shifts
  !> have the shape (3, n). `offsets`, `neighbor` and `wall` are as in a face table.
  subroutine measure(cells, volume, surface_area, centroid, volume_gradient, second_moment, &
                     offsets, neighbor, wall, shift, separation, area, normal, face_centroid, &
                     face_volume_gradient, free_area, each_face_once, cut_to_balls, indices, &
                     face_count, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    real(c_double), contiguous, target, intent(inout), optional :: volume(:), surface_area(:), &
      centroid(:, :), volume_gradient(:, :), second_moment(:), separation(:, :), area(:), &
      normal(:, :), face_centroid(:, :), face_volume_gradient(:, :), free_area(:)
    integer(c_int64_t), contiguous, target, intent(inout), optional :: offsets(:), neighbor(:)
    integer(c_int), contiguous, target, intent(inout), optional :: wall(:), shift(:, :)
    logical, intent(in), optional :: each_face_once, cut_to_balls
    integer, intent(in), optional :: indices(:)
    integer(c_int64_t), intent(out), optional :: face_count
    integer, intent(out), optional :: stat
    call measure_with(c_measure, cells%handle, row_count(cells, indices), volume, surface_area, &
                      centroid, volume_gradient, second_moment, offsets, neighbor, wall, shift, &
                      separation, area, normal, face_centroid, face_volume_gradient, &
                      free_area, each_face_once, cut_to_balls, indices, face_count, stat)
  end subroutine

  !> Implements measure() for `count` rows of any object that the C function `fill` measures.
  subroutine measure_with(fill, handle, count, volume, surface_area, centroid, volume_gradient, &
                          second_moment, offsets, neighbor, wall, shift, separation, area, normal, &
                          face_centroid, face_volume_gradient, free_area, each_face_once, &
                          cut_to_balls, indices, face_count, stat)
    procedure(c_measure) :: fill
    type(c_ptr), intent(in) :: handle
    integer(c_int64_t), intent(in) :: count
    real(c_double), contiguous, target, intent(inout), optional :: volume(:), surface_area(:), &
      centroid(:, :), volume_gradient(:, :), second_moment(:), separation(:, :), area(:), &
      normal(:, :), face_centroid(:, :), face_volume_gradient(:, :), free_area(:)
    integer(c_int64_t), contiguous, target, intent(inout), optional :: offsets(:), neighbor(:)
    integer(c_int), contiguous, target, intent(inout), optional :: wall(:), shift(:, :)
    logical, intent(in), optional :: each_face_once, cut_to_balls
    integer, intent(in), optional :: indices(:)
    integer(c_int64_t), intent(out), optional :: face_count
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: rows(:)
    integer(c_int64_t) :: room, found
    type(c_measures) :: to
    integer(c_int) :: error
    logical :: shaped

    shaped = .true.
    room = huge(room)
    if (present(volume)) call lend(volume, to%volume, room)
    if (present(surface_area)) call lend(surface_area, to%surface_area, room)
    if (present(centroid)) call lend(centroid, to%centroid, room)
    if (present(volume_gradient)) call lend(volume_gradient, to%volume_gradient, room)
    if (present(second_moment)) call lend(second_moment, to%second_moment, room)
    if (present(free_area)) call lend(free_area, to%free_area, room)
    if (present(offsets)) then
      call lend(offsets, to%offsets, room)
      room = min(room, size(offsets, kind=c_int64_t) - 1)
    end if
    to%face_capacity = huge(room)
    if (present(neighbor)) call lend(neighbor, to%neighbor, to%face_capacity)
    if (present(wall)) call lend(wall, to%wall, to%face_capacity)
    if (present(shift)) call lend(shift, to%shift, to%face_capacity)
    if (present(separation)) call lend(separation, to%separation, to%face_capacity)
    if (present(area)) call lend(area, to%area, to%face_capacity)
    if (present(normal)) call lend(normal, to%normal, to%face_capacity)
    if (present(face_centroid)) call lend(face_centroid, to%face_centroid, to%face_capacity)
    if (present(face_volume_gradient)) &
      call lend(face_volume_gradient, to%face_volume_gradient, to%face_capacity)
    if (present(each_face_once)) to%each_face_once = merge(1, 0, each_face_once)
    if (present(cut_to_balls)) to%cut_to_balls = merge(1, 0, cut_to_balls)

    found = 0
    if (present(face_count)) face_count = 0
    if (refused(.not. shaped, bad_shape, stat)) return
    if (refused(room < count, 'an array is too short for the rows', stat)) return
    call from_zero(indices, rows)
    error = fill(handle, count, rows, to, found)
    call check(error, stat)
    if (error /= vorotide_success) return
    if (present(offsets)) offsets(:count + 1) = offsets(:count + 1) + 1
    if (present(neighbor)) neighbor(:found) = neighbor(:found) + 1
    if (present(face_count)) face_count = found

  contains

    !> Sets `address` to that of the array, and lowers `least` to the array's length. An empty array
    !> has no address, so it gets that of a dummy, which is never written.
    subroutine lend(array, address, least)
      type(*), target, intent(in) :: array(..)
      type(c_ptr), intent(out) :: address
      integer(c_int64_t), intent(inout) :: least
      real(c_double), target, save :: nothing
      if (rank(array) == 2) shaped = shaped .and. size(array, 1) == 3
      least = min(least, size(array, rank(array), c_int64_t))
      address = c_loc(nothing)
      if (size(array, kind=c_int64_t) > 0) address = c_loc(array)
    end subroutine
  end subroutine

  type(vorotide_face_table) function faces(cells, fields, indices, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in) :: fields
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: rows(:)
    type(c_face_table) :: table
    call from_zero(indices, rows)
    call check(c_faces(cells%handle, row_count(cells, indices), rows, fields, table), stat)
    call take_table(table, faces)
  end function

  !> Only the field `neighbor`, and without the faces on walls.
  type(vorotide_face_table) function neighbors(cells, indices, stat)
    class(vorotide_cell_manager), intent(in) :: cells
    integer, intent(in), optional :: indices(:)
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: rows(:)
    type(c_face_table) :: table
    call from_zero(indices, rows)
    call check(c_neighbors(cells%handle, row_count(cells, indices), rows, table), stat)
    call take_table(table, neighbors)
  end function
end module
