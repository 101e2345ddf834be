!> The region that the cells fill, and points in it.
module vorotide_domains
  use vorotide_c
  use vorotide_errors
  implicit none
  private
  public :: vorotide_domain_box, vorotide_domain_triclinic, vorotide_domain_rectangle, &
            vorotide_domain_parallelogram, vorotide_domain_unbounded, vorotide_read_solid, &
            vorotide_sample_uniform, vorotide_sample_poisson_disc

  !> Axes. Join them with +.
  integer, parameter, public :: vorotide_x = 1, vorotide_y = 2, vorotide_z = 4

  !> The procedures change the domain in place. A cell manager keeps its own copy.
  type, public :: vorotide_domain
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: periodic, wall, sphere_wall, cylinder_wall, cone_wall, circle_wall, free
    procedure :: with_outside_sites
  end type

contains

  type(vorotide_domain) function vorotide_domain_box(low, high, stat) result(domain)
    real(c_double), intent(in) :: low(3), high(3)
    integer, intent(out), optional :: stat
    call check(c_domain_box(low, high, domain%handle), stat)
  end function

  type(vorotide_domain) function vorotide_domain_triclinic(origin, a, b, c, stat) result(domain)
    real(c_double), intent(in) :: origin(3), a(3), b(3), c(3)
    integer, intent(out), optional :: stat
    call check(c_domain_triclinic(origin, a, b, c, domain%handle), stat)
  end function

  type(vorotide_domain) function vorotide_domain_rectangle(low, high, stat) result(domain)
    real(c_double), intent(in) :: low(2), high(2)
    integer, intent(out), optional :: stat
    call check(c_domain_rectangle(low, high, domain%handle), stat)
  end function

  type(vorotide_domain) function vorotide_domain_parallelogram(origin, a, b, stat) result(domain)
    real(c_double), intent(in) :: origin(2), a(2), b(2)
    integer, intent(out), optional :: stat
    call check(c_domain_parallelogram(origin, a, b, domain%handle), stat)
  end function

  type(vorotide_domain) function vorotide_domain_unbounded(dimension, stat) result(domain)
    integer, intent(in) :: dimension
    integer, intent(out), optional :: stat
    call check(c_domain_unbounded(dimension, domain%handle), stat)
  end function

  !> The inside of the closed surface in an STL, OBJ, PLY or OFF file.
  type(vorotide_domain) function vorotide_read_solid(path, stat) result(domain)
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    call check(c_read_solid(c_text(path), domain%handle), stat)
  end function

  subroutine periodic(domain, axes, stat)
    class(vorotide_domain), intent(inout) :: domain
    integer, intent(in) :: axes
    integer, intent(out), optional :: stat
    call check(c_domain_periodic(domain%handle, axes), stat)
  end subroutine

  !> Lets sites that lie beyond the walls take part. Each gets the part of its cell that lies in the
  !> domain.
  subroutine with_outside_sites(domain, stat)
    class(vorotide_domain), intent(inout) :: domain
    integer, intent(out), optional :: stat
    call check(c_domain_with_outside_sites(domain%handle), stat)
  end subroutine

  !> Adds one wall. Each column A, B, C, D of `facets` is a facet that keeps A x + B y + C z <= D.
  subroutine wall(domain, facets, stat)
    class(vorotide_domain), intent(inout) :: domain
    real(c_double), intent(in) :: facets(:, :)
    integer, intent(out), optional :: stat
    if (refused(size(facets, 1) /= 4, 'facets must have the shape (4, n)', stat)) return
    call check(c_domain_wall(domain%handle, c_count(size(facets, 2)), facets), stat)
  end subroutine

  subroutine sphere_wall(domain, center, radius, chord_error, stat)
    class(vorotide_domain), intent(inout) :: domain
    real(c_double), intent(in) :: center(3), radius
    real(c_double), intent(in), optional :: chord_error
    integer, intent(out), optional :: stat
    call check(c_sphere_wall(domain%handle, center, radius, or_zero(chord_error)), stat)
  end subroutine

  subroutine circle_wall(domain, center, radius, chord_error, stat)
    class(vorotide_domain), intent(inout) :: domain
    real(c_double), intent(in) :: center(2), radius
    real(c_double), intent(in), optional :: chord_error
    integer, intent(out), optional :: stat
    call check(c_circle_wall(domain%handle, center, radius, or_zero(chord_error)), stat)
  end subroutine

  subroutine cylinder_wall(domain, point_on_axis, axis, radius, chord_error, stat)
    class(vorotide_domain), intent(inout) :: domain
    real(c_double), intent(in) :: point_on_axis(3), axis(3), radius
    real(c_double), intent(in), optional :: chord_error
    integer, intent(out), optional :: stat
    call check(c_cylinder_wall(domain%handle, point_on_axis, axis, radius, or_zero(chord_error)), &
               stat)
  end subroutine

  subroutine cone_wall(domain, apex, axis, half_angle, chord_error, stat)
    class(vorotide_domain), intent(inout) :: domain
    real(c_double), intent(in) :: apex(3), axis(3), half_angle
    real(c_double), intent(in), optional :: chord_error
    integer, intent(out), optional :: stat
    call check(c_cone_wall(domain%handle, apex, axis, half_angle, or_zero(chord_error)), stat)
  end subroutine

  subroutine free(domain)
    class(vorotide_domain), intent(inout) :: domain
    call c_domain_free(domain%handle)
    domain%handle = c_null_ptr
  end subroutine

  function vorotide_sample_uniform(domain, count, seed, stat) result(points)
    type(vorotide_domain), intent(in) :: domain
    integer, intent(in) :: count, seed
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: points(:, :)
    allocate (points(3, count), source=0.0_c_double)
    call check(c_sample_uniform(domain%handle, c_count(count), c_count(seed), c_null_funptr, &
                                c_null_ptr, points), stat)
  end function

  function vorotide_sample_poisson_disc(domain, count, seed, stat) result(points)
    type(vorotide_domain), intent(in) :: domain
    integer, intent(in) :: count, seed
    integer, intent(out), optional :: stat
    real(c_double), allocatable :: points(:, :)
    allocate (points(3, count), source=0.0_c_double)
    call check(c_sample_poisson_disc(domain%handle, c_count(count), c_count(seed), c_null_funptr, &
                                     c_null_ptr, points), stat)
  end function
end module
