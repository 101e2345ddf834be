!> Vorotide under MPI, built on the C library. vorotide_mpi.h states the contracts. This module also
!> exports all of the module vorotide, and follows its conventions.
!>
!> Rows count from 1. Ids are int64 and stay as they are given, and ranks count from 0 as in MPI.
module vorotide_mpi
  use vorotide
  use vorotide_mpi_batches, only: vorotide_distributed_batch
  use vorotide_mpi_cells
  implicit none
end module
