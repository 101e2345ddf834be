!> How failures reach the caller: through `stat`, or without it by stopping the program.
module vorotide_errors
  use, intrinsic :: iso_fortran_env, only: error_unit
  use vorotide_c
  implicit none
  private
  public :: vorotide_message, check, refused, c_text, c_count, or_zero

  integer, parameter, public :: vorotide_success = 0, vorotide_input_error = 1, &
    vorotide_limit_error = 2, vorotide_invariant_error = 3, vorotide_out_of_memory = 4

  interface
    integer(c_int) function c_refuse(message) bind(c, name='vorotide_detail_refuse')
      import
      character(kind=c_char), intent(in) :: message(*)
    end function
  end interface

contains

  !> Why this thread's last failed call failed.
  function vorotide_message() result(message)
    character(:), allocatable :: message
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(c_message(), letters, [c_strlen(c_message())])
    allocate (character(size(letters)) :: message)
    if (size(letters) > 0) message = transfer(letters, message)
  end function

  subroutine check(error, stat)
    integer(c_int), intent(in) :: error
    integer, intent(out), optional :: stat
    if (present(stat)) then
      stat = error
    else if (error /= vorotide_success) then
      write (error_unit, '(2a)') 'vorotide: ', vorotide_message()
      error stop 1
    end if
  end subroutine

  !> Reports an input error if `is_wrong`, and returns `is_wrong`. It serves for errors that the C
  !> library cannot see, such as the shape of an array.
  logical function refused(is_wrong, message, stat)
    logical, intent(in) :: is_wrong
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    refused = is_wrong
    if (refused) call check(c_refuse(c_text(message)), stat)
  end function

  pure function c_text(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1, kind=c_char) :: c_text
    c_text = trim(text)//c_null_char
  end function

  elemental integer(c_int64_t) function c_count(count)
    integer, intent(in) :: count
    c_count = count
  end function

  pure real(c_double) function or_zero(number)
    real(c_double), intent(in), optional :: number
    or_zero = 0
    if (present(number)) or_zero = number
  end function
end module
