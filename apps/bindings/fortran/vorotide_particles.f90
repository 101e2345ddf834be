!> What particle codes need beside the measures: the dual, gradients, free surfaces and restarts.
module vorotide_particles
  use vorotide_c
  use vorotide_cells, only: vorotide_cell_manager
  use vorotide_errors
  implicit none
  private
  public :: vorotide_dual, vorotide_gradient, vorotide_fit_ball_volumes, vorotide_write_restart, &
            vorotide_read_restart

  !> Simplex k has the sites site(:, k), each at the periodic image shift(:, corner, k). Opposite a
  !> corner lies the simplex neighbor(corner, k), or 0 if there is none. The cells of the sites meet
  !> in center(:, k).
  type, public :: vorotide_simplices
    integer(c_int64_t), allocatable :: site(:, :), neighbor(:, :)
    integer(c_int), allocatable :: shift(:, :, :)
    real(c_double), allocatable :: center(:, :)
  end type

contains

  !> The Delaunay triangulation: tetrahedra, or triangles in two dimensions.
  function vorotide_dual(cells, stat) result(dual)
    type(vorotide_cell_manager), intent(in) :: cells
    integer, intent(out), optional :: stat
    type(vorotide_simplices), target :: dual
    integer(c_int64_t) :: count
    integer :: corners
    count = 0
    call check(c_dual(cells%handle, c_simplices(), count), stat)
    corners = c_dimension(cells%handle) + 1
    allocate (dual%site(corners, count), dual%neighbor(corners, count), &
              dual%shift(3, corners, count), dual%center(3, count))
    if (count == 0) return
    call check(c_dual(cells%handle, c_simplices(count, c_loc(dual%site), c_loc(dual%shift), &
                                                c_loc(dual%neighbor), c_loc(dual%center)), count), stat)
    dual%site = dual%site + 1
    dual%neighbor = dual%neighbor + 1
  end function

  !> Computes the gradient of an energy from its derivatives with respect to the measures.
  !> `position` gets the derivatives with respect to the sites' positions, and `weight` those with
  !> respect to their squared radii. `area` has an entry for each face that measure() lists with the
  !> same settings.
  subroutine vorotide_gradient(cells, position, weight, volume, surface_area, centroid, free_area, &
                               area, each_face_once, cut_to_balls, stat)
    type(vorotide_cell_manager), intent(in) :: cells
    real(c_double), allocatable, intent(out) :: position(:, :), weight(:)
    real(c_double), contiguous, target, intent(in), optional :: volume(:), surface_area(:), &
      centroid(:, :), free_area(:), area(:)
    logical, intent(in), optional :: each_face_once, cut_to_balls
    integer, intent(out), optional :: stat
    type(c_coefficients) :: of
    logical :: fits
    integer :: count

    count = cells%index_bound()
    allocate (position(3, count), weight(count), source=0.0_c_double)
    fits = .true.
    if (present(volume)) call show(volume, of%volume, [count])
    if (present(surface_area)) call show(surface_area, of%surface_area, [count])
    if (present(centroid)) call show(centroid, of%centroid, [3, count])
    if (present(free_area)) call show(free_area, of%free_area, [count])
    if (present(area)) then
      of%face_count = size(area, kind=c_int64_t)
      if (of%face_count > 0) of%area = c_loc(area)
    end if
    if (present(each_face_once)) of%each_face_once = merge(1, 0, each_face_once)
    if (present(cut_to_balls)) of%cut_to_balls = merge(1, 0, cut_to_balls)
    if (refused(.not. fits, 'the coefficients of cells need one row for each index', stat)) return
    call check(c_gradient(cells%handle, c_count(count), of, position, weight), stat)

  contains

    subroutine show(array, address, wanted)
      real(c_double), target, intent(in) :: array(..)
      type(c_ptr), intent(inout) :: address
      integer, intent(in) :: wanted(:)
      fits = fits .and. all(shape(array) == wanted)
      if (size(array) > 0) address = c_loc(array)
    end subroutine
  end subroutine

  !> Sets the radii so that the cells have these volumes within their sites' balls.
  subroutine vorotide_fit_ball_volumes(cells, volumes, stat)
    type(vorotide_cell_manager), intent(inout) :: cells
    real(c_double), intent(in) :: volumes(:)
    integer, intent(out), optional :: stat
    call check(c_fit_ball_volumes(cells%handle, c_count(size(volumes)), volumes), stat)
  end subroutine

  subroutine vorotide_write_restart(path, cells, stat)
    character(*), intent(in) :: path
    type(vorotide_cell_manager), intent(in) :: cells
    integer, intent(out), optional :: stat
    call check(c_write_restart(c_text(path), cells%handle), stat)
  end subroutine

  type(vorotide_cell_manager) function vorotide_read_restart(path, stat) result(cells)
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    call check(c_read_restart(c_text(path), cells%handle), stat)
  end function
end module
