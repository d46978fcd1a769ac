# An error on one rank must end the job, although the other ranks are waiting in a collective call.
library(cosma)

if (handle_rank() == 1) stop("rank ", handle_rank(), " gives up")
distribute(diag(2))
