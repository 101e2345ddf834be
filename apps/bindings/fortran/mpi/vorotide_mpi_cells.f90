!> One diagram over the sites of all ranks.
module vorotide_mpi_cells
  use mpi_f08, only: MPI_Comm
  use vorotide_cells, only: bad_shape, from_zero, measure_with, vorotide_status_no_site
  use vorotide_domains, only: vorotide_domain
  use vorotide_errors
  use vorotide_meshes, only: vorotide_mesh
  use vorotide_mpi_batches
  use vorotide_mpi_c
  implicit none
  private
  public :: vorotide_distributed_cells_create

  !> Rows 1 to size() are the rank's own sites, and the next ghost_count() rows are its ghosts. The
  !> procedures that read cells return a result for each of `rows`, or for each own site if `rows`
  !> is absent.
  type, public :: vorotide_distributed_cells
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: size => own_count
    procedure :: ghost_count, ids, ranks, status, radius, site, measure
    ! The rest are collective.
    procedure :: move_all, update, apply, mesh, write_pvtu, free
    procedure, private :: exchange_real64, exchange_real32, exchange_int64, exchange_int32
    !> Fills the ghosts' rows with their owners' values. The last dimension counts the rows.
    generic :: exchange => exchange_real64, exchange_real32, exchange_int64, exchange_int32
  end type

  !> Collective. The communicator is that of the module mpi_f08, or the integer of the module mpi.
  interface vorotide_distributed_cells_create
    module procedure create_from_type, create_from_integer
  end interface

contains

  !> A message for an error in the arguments that the C library cannot see, or '' if there is none.
  function fault_of(positions, ids, radii, domain) result(fault)
    real(c_double), intent(in) :: positions(:, :)
    integer(c_int64_t), intent(in), optional :: ids(:)
    real(c_double), intent(in), optional :: radii(:)
    type(vorotide_domain), intent(in), optional :: domain
    character(:), allocatable :: fault
    fault = ''
    if (present(domain)) then
      if (.not. c_associated(domain%handle)) fault = 'domain is null'
    end if
    if (present(radii)) then
      if (size(radii) /= size(positions, 2)) fault = 'each site needs one radius'
    end if
    if (present(ids)) then
      if (size(ids) /= size(positions, 2)) fault = 'each site needs one id'
    end if
    if (size(positions, 1) /= 3) fault = bad_shape
  end function

  !> Whether `fault` holds a message. If so, this makes the collective call fail on all ranks.
  logical function refused_by_all(cells, fault, stat)
    class(vorotide_distributed_cells), intent(inout) :: cells
    character(*), intent(in) :: fault
    integer, intent(out), optional :: stat
    refused_by_all = fault /= ''
    if (refused_by_all) call check(d_refuse(cells%handle, c_text(fault)), stat)
  end function

  type(c_ptr) function handle_of(domain)
    type(vorotide_domain), intent(in), optional :: domain
    handle_of = c_null_ptr
    if (present(domain)) handle_of = domain%handle
  end function

  function create_from_type(comm, domain, ids, positions, radii, tolerance, check_ids, stat) &
      result(cells)
    type(MPI_Comm), intent(in) :: comm
    type(vorotide_domain), intent(in) :: domain
    integer(c_int64_t), intent(in) :: ids(:)
    real(c_double), intent(in) :: positions(:, :)
    real(c_double), intent(in), optional :: radii(:), tolerance
    logical, intent(in), optional :: check_ids
    integer, intent(out), optional :: stat
    type(vorotide_distributed_cells) :: cells
    cells = create_from_integer(comm%MPI_VAL, domain, ids, positions, radii, tolerance, check_ids, &
                                stat)
  end function

  function create_from_integer(comm, domain, ids, positions, radii, tolerance, check_ids, stat) &
      result(cells)
    integer, intent(in) :: comm
    type(vorotide_domain), intent(in) :: domain
    integer(c_int64_t), intent(in) :: ids(:)
    real(c_double), intent(in) :: positions(:, :)
    real(c_double), intent(in), optional :: radii(:), tolerance
    logical, intent(in), optional :: check_ids
    integer, intent(out), optional :: stat
    type(vorotide_distributed_cells) :: cells
    real(c_double), allocatable :: packed(:)
    integer(c_int) :: checks
    if (present(radii)) packed = radii
    checks = 1
    if (present(check_ids)) checks = merge(1, 0, check_ids)
    call check(d_cells_create(comm, c_text(fault_of(positions, ids, radii)), domain%handle, &
                              c_count(size(ids)), ids, positions, packed, tolerance, checks, &
                              cells%handle), stat)
  end function

  subroutine free(cells)
    class(vorotide_distributed_cells), intent(inout) :: cells
    call d_cells_free(cells%handle)
    cells%handle = c_null_ptr
  end subroutine

  !> One time step, perhaps in a new domain. There is a position for each own row.
  subroutine move_all(cells, positions, domain, stat)
    class(vorotide_distributed_cells), intent(inout) :: cells
    real(c_double), intent(in) :: positions(:, :)
    type(vorotide_domain), intent(in), optional :: domain
    integer, intent(out), optional :: stat
    if (refused_by_all(cells, fault_of(positions, domain=domain), stat)) return
    call check(d_move_all(cells%handle, c_count(size(positions, 2)), positions, &
                          handle_of(domain)), stat)
  end subroutine

  !> One time step, after which this rank owns exactly these sites, in this order of rows.
  subroutine update(cells, ids, positions, radii, domain, stat)
    class(vorotide_distributed_cells), intent(inout) :: cells
    integer(c_int64_t), intent(in) :: ids(:)
    real(c_double), intent(in) :: positions(:, :)
    real(c_double), intent(in), optional :: radii(:)
    type(vorotide_domain), intent(in), optional :: domain
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: packed(:)
    if (refused_by_all(cells, fault_of(positions, ids, radii, domain), stat)) return
    if (present(radii)) packed = radii
    call check(d_update(cells%handle, c_count(size(ids)), ids, positions, packed, &
                        handle_of(domain)), stat)
  end subroutine

  subroutine apply(cells, batch, stat)
    class(vorotide_distributed_cells), intent(inout) :: cells
    type(vorotide_distributed_batch), intent(inout) :: batch
    integer, intent(out), optional :: stat
    call check(d_apply(cells%handle, opened(batch)), stat)
  end subroutine

  !> `values` must be contiguous, and each of its elements has `bits` bits.
  subroutine exchange_bits(cells, values, bits, stat)
    class(vorotide_distributed_cells), intent(inout) :: cells
    type(*), target, intent(inout) :: values(..)
    integer, intent(in) :: bits
    integer, intent(out), optional :: stat
    integer(c_int64_t) :: extents(rank(values))
    type(c_ptr) :: address
    if (rank(values) == 0) then
      if (refused_by_all(cells, 'values must be an array', stat)) return
    end if
    extents = shape(values, c_int64_t)
    address = c_null_ptr
    if (all(extents > 0)) address = c_loc(values)
    call check(d_exchange(cells%handle, extents(size(extents)), &
                          bits / 8 * product(extents(:size(extents) - 1)), address), stat)
  end subroutine

  subroutine exchange_real64(cells, values, stat)
    class(vorotide_distributed_cells), intent(inout) :: cells
    real(c_double), contiguous, target, intent(inout) :: values(..)
    integer, intent(out), optional :: stat
    call exchange_bits(cells, values, storage_size(values), stat)
  end subroutine

  subroutine exchange_real32(cells, values, stat)
    class(vorotide_distributed_cells), intent(inout) :: cells
    real(c_float), contiguous, target, intent(inout) :: values(..)
    integer, intent(out), optional :: stat
    call exchange_bits(cells, values, storage_size(values), stat)
  end subroutine

  subroutine exchange_int64(cells, values, stat)
    class(vorotide_distributed_cells), intent(inout) :: cells
    integer(c_int64_t), contiguous, target, intent(inout) :: values(..)
    integer, intent(out), optional :: stat
    call exchange_bits(cells, values, storage_size(values), stat)
  end subroutine

  subroutine exchange_int32(cells, values, stat)
    class(vorotide_distributed_cells), intent(inout) :: cells
    integer(c_int32_t), contiguous, target, intent(inout) :: values(..)
    integer, intent(out), optional :: stat
    call exchange_bits(cells, values, storage_size(values), stat)
  end subroutine

  !> This rank's piece of the mesh, whose set_cell_array takes values by row. For a domain without a
  !> box, `low` and `high` give a box to cut the cells to.
  type(vorotide_mesh) function mesh(cells, low, high, stat)
    class(vorotide_distributed_cells), intent(in) :: cells
    real(c_double), intent(in), optional :: low(3), high(3)
    integer, intent(out), optional :: stat
    call check(d_mesh_create(cells%handle, low, high, mesh%handle), stat)
  end function

  subroutine write_pvtu(cells, path, piece, stat)
    class(vorotide_distributed_cells), intent(in) :: cells
    character(*), intent(in) :: path
    type(vorotide_mesh), intent(in) :: piece
    integer, intent(out), optional :: stat
    call check(d_write_pvtu(cells%handle, c_text(path), piece%handle), stat)
  end subroutine

  pure integer function own_count(cells)
    class(vorotide_distributed_cells), intent(in) :: cells
    own_count = int(d_size(cells%handle))
  end function

  pure integer function ghost_count(cells)
    class(vorotide_distributed_cells), intent(in) :: cells
    ghost_count = int(d_ghost_count(cells%handle))
  end function

  !> The id of each row, ghosts included.
  function ids(cells, stat)
    class(vorotide_distributed_cells), intent(in) :: cells
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: ids(:)
    allocate (ids(cells%size() + cells%ghost_count()))
    call check(d_ids(cells%handle, c_count(size(ids)), ids), stat)
  end function

  !> The owner of each row, ghosts included.
  function ranks(cells, stat)
    class(vorotide_distributed_cells), intent(in) :: cells
    integer, intent(out), optional :: stat
    integer(c_int), allocatable :: ranks(:)
    allocate (ranks(cells%size() + cells%ghost_count()))
    call check(d_ranks(cells%handle, c_count(size(ranks)), ranks), stat)
  end function

  pure integer(c_int64_t) function row_count(cells, rows)
    class(vorotide_distributed_cells), intent(in) :: cells
    integer, intent(in), optional :: rows(:)
    row_count = cells%size()
    if (present(rows)) row_count = size(rows)
  end function

  subroutine read_rows(read, cells, out, rows, stat)
    procedure(reads) :: read
    class(vorotide_distributed_cells), intent(in) :: cells
    type(*), target, intent(inout) :: out(*)
    integer, intent(in), optional :: rows(:)
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: listed(:)
    call from_zero(rows, listed)
    call check(read(cells%handle, row_count(cells, rows), listed, c_loc(out)), stat)
  end subroutine

  function status(cells, rows, stat)
    class(vorotide_distributed_cells), intent(in) :: cells
    integer, intent(in), optional :: rows(:)
    integer, intent(out), optional :: stat
    integer(c_int), allocatable :: status(:)
    allocate (status(row_count(cells, rows)), source=vorotide_status_no_site)
    call read_rows(d_status, cells, status, rows, stat)
  end function

  function radius(cells, rows, stat)
    class(vorotide_distributed_cells), intent(in) :: cells
    integer, intent(in), optional :: rows(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: radius(:)
    allocate (radius(row_count(cells, rows)), source=0.0_c_double)
    call read_rows(d_radius, cells, radius, rows, stat)
  end function

  function site(cells, rows, stat)
    class(vorotide_distributed_cells), intent(in) :: cells
    integer, intent(in), optional :: rows(:)
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: site(:, :)
    allocate (site(3, row_count(cells, rows)), source=0.0_c_double)
    call read_rows(d_site, cells, site, rows, stat)
  end function

  !> Like measure() of a vorotide_cell_manager. `neighbor` gets row numbers, which may be those of
  !> ghosts, and 0 at a wall.
  subroutine measure(cells, volume, surface_area, centroid, volume_gradient, second_moment, &
                     offsets, neighbor, wall, shift, separation, area, normal, face_centroid, &
                     face_volume_gradient, free_area, each_face_once, cut_to_balls, rows, &
                     face_count, stat)
    class(vorotide_distributed_cells), intent(in) :: cells
    real(c_double), contiguous, target, intent(inout), optional :: volume(:), surface_area(:), &
      centroid(:, :), volume_gradient(:, :), second_moment(:), separation(:, :), area(:), &
      normal(:, :), face_centroid(:, :), face_volume_gradient(:, :), free_area(:)
    integer(c_int64_t), contiguous, target, intent(inout), optional :: offsets(:), neighbor(:)
    integer(c_int), contiguous, target, intent(inout), optional :: wall(:), shift(:, :)
    logical, intent(in), optional :: each_face_once, cut_to_balls
    integer, intent(in), optional :: rows(:)
    integer(c_int64_t), intent(out), optional :: face_count
    integer, intent(out), optional :: stat
    call measure_with(d_measure, cells%handle, row_count(cells, rows), volume, surface_area, &
                      centroid, volume_gradient, second_moment, offsets, neighbor, wall, shift, &
                      separation, area, normal, face_centroid, face_volume_gradient, &
                      free_area, each_face_once, cut_to_balls, rows, face_count, stat)
  end subroutine
end module
