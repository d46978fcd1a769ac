\name{cosma_handle}
\alias{cosma_handle}
\alias{world_handle}
\alias{handle_rank}
\alias{handle_size}
\alias{handle_options}
\alias{statistics}
\alias{release_workspace}
\alias{destroy}
\title{Handles}
\description{
  A handle is COSMA's state for one communicator: its options, plans and workspace. \code{world_handle} is the one
  that functions use unless given another; it spans all ranks.

  \code{cosma_handle}, the first \code{world_handle}, \code{release_workspace} and \code{destroy} of a handle are
  collective.
}
\usage{
cosma_handle(comm = 0, fortran_comm = NULL)
world_handle()
handle_rank(handle = world_handle())
handle_size(handle = world_handle())
handle_options(..., handle = world_handle())
statistics(handle = world_handle())
release_workspace(handle = world_handle())
destroy(x)
}
\arguments{
  \item{comm}{The number of an \pkg{Rmpi} communicator; 0 spans all ranks, and needs no \pkg{Rmpi}. If MPI is not
    running, it is started, through \pkg{Rmpi} if that is installed, and ended when R exits.}
  \item{fortran_comm}{Instead of \code{comm}, the integer that stands for a communicator in Fortran.}
  \item{handle}{A handle.}
  \item{\dots}{Options to set, by name, or one list of them. All ranks must set the same.}
  \item{x}{A handle, grid or layout.}
}
\details{
  \tabular{ll}{
    \code{memory_limit} \tab bytes of workspace a rank, \code{"auto"} or \code{"unlimited"}\cr
    \code{transport} \tab \code{"two_sided"} or \code{"one_sided"}\cr
    \code{overlap}, \code{log}, \code{shared_memory} \tab \code{TRUE} or \code{FALSE}\cr
    \code{algorithm} \tab \code{"auto"}, \code{"summa"}, \code{"2.5d"} or \code{"carma"}\cr
    \code{objective} \tab \code{"time"} or \code{"volume"}\cr
    \code{max_idle_percent} \tab 0 to 100, or \code{"auto"}
  }
  \code{release_workspace} frees the buffers and plans that the handle keeps between calls. Garbage collection frees
  grids and layouts, but never a handle: \code{destroy} does, or else the end of MPI.
}
\value{
  \code{handle_rank} gives this process's rank, from 0, and \code{handle_size} the number of ranks.

  \code{handle_options} gives a list of all options; or, invisibly, the old values of those that it sets.

  \code{statistics} gives named figures of the last multiply or redistribution. \code{grid_m}, \code{grid_n},
  \code{grid_k}, \code{ranks_used}, \code{nodes}, \code{rounds}, \code{workspace_bytes} and \code{symmetric} are the same on all
  ranks; \code{bytes_sent}, \code{bytes_received}, \code{network_bytes_sent}, \code{network_bytes_received},
  \code{flops} and \code{nanoseconds} are this rank's own.
}
\examples{
old <- handle_options(memory_limit = 2^28)
q <- crossprod(distribute(diag(4)))
statistics()
handle_options(old)
}
