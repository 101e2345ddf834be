!> Results as Fortran arrays of their own, with indices and offsets from 1.
module vorotide_tables
  use vorotide_c
  implicit none
  private
  public :: take_table, copy_changes

  !> The fields of a face table. Join them with +.
  integer, parameter, public :: vorotide_neighbor = 1, vorotide_wall = 2, vorotide_shift = 4, &
    vorotide_separation = 8, vorotide_area = 16, vorotide_normal = 32, vorotide_centroid = 64, &
    vorotide_volume_gradient = 128, vorotide_vertices = 256

  !> Row k has the faces offsets(k) to offsets(k + 1) - 1, and face f the vertices vertex_offsets(f)
  !> to vertex_offsets(f + 1) - 1. Fields not asked for have no elements. At a wall `neighbor` is 0;
  !> elsewhere `wall` is -1.
  type, public :: vorotide_face_table
    integer(c_int64_t), allocatable :: offsets(:), vertex_offsets(:)
    integer, allocatable :: neighbor(:), wall(:), shift(:, :)
    real(c_double), allocatable :: area(:), separation(:, :), normal(:, :), centroid(:, :), &
                                   volume_gradient(:, :), vertices(:, :)
  end type

  !> `cells` has the sites whose cell may have changed, and `inserted` the new sites. The counts say
  !> how many of `cells` were brought up to date in each way.
  type, public :: vorotide_changes
    integer, allocatable :: cells(:), inserted(:)
    integer :: kept = 0, repaired = 0, rebuilt = 0
  end type

contains

  function from_one(address, count) result(list)
    type(c_ptr), intent(in) :: address
    integer(c_int64_t), intent(in) :: count
    integer(c_int64_t), allocatable :: list(:)
    integer(c_int64_t), pointer :: view(:)
    allocate (list(0))
    if (.not. c_associated(address)) return
    call c_f_pointer(address, view, [count])
    list = view + 1
  end function

  function integers(address, width, count) result(list)
    type(c_ptr), intent(in) :: address
    integer(c_int64_t), intent(in) :: width, count
    integer, allocatable :: list(:, :)
    integer(c_int), pointer :: view(:, :)
    allocate (list(width, 0))
    if (.not. c_associated(address)) return
    call c_f_pointer(address, view, [width, count])
    list = view
  end function

  function reals(address, width, count) result(list)
    type(c_ptr), intent(in) :: address
    integer(c_int64_t), intent(in) :: width, count
    real(c_double), allocatable :: list(:, :)
    real(c_double), pointer :: view(:, :)
    allocate (list(width, 0))
    if (.not. c_associated(address)) return
    call c_f_pointer(address, view, [width, count])
    list = view
  end function

  !> Frees `source`.
  subroutine take_table(source, table)
    type(c_face_table), intent(inout) :: source
    type(vorotide_face_table), intent(out) :: table
    integer(c_int64_t), parameter :: one = 1, three = 3
    associate (count => source%face_count)
      table%offsets = from_one(source%offsets, source%row_count + 1)
      table%neighbor = int(from_one(source%neighbor, count))
      table%wall = pack(integers(source%wall, one, count), .true.)
      table%shift = integers(source%shift, three, count)
      table%area = pack(reals(source%area, one, count), .true.)
      table%separation = reals(source%separation, three, count)
      table%normal = reals(source%normal, three, count)
      table%centroid = reals(source%centroid, three, count)
      table%volume_gradient = reals(source%volume_gradient, three, count)
      table%vertex_offsets = from_one(source%vertex_offsets, count + 1)
      table%vertices = reals(source%vertices, three, max(one, maxval(table%vertex_offsets)) - 1)
    end associate
    call c_face_table_free(source)
  end subroutine

  subroutine copy_changes(source, changes)
    type(c_changes), intent(in) :: source
    type(vorotide_changes), intent(out) :: changes
    changes%cells = int(from_one(source%cells, source%cell_count))
    changes%inserted = int(from_one(source%inserted, source%inserted_count))
    changes%kept = int(source%kept)
    changes%repaired = int(source%repaired)
    changes%rebuilt = int(source%rebuilt)
  end subroutine
end module
