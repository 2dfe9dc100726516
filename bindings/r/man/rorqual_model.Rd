\name{rorqual_model}
\alias{rorqual_model}
\alias{rorqual_example}
\alias{update.rorqual_model}
\title{Open a model}
\description{
  Reads a model and its tables. The result can be saved with \code{saveRDS} or sent to a cluster: it carries a copy of its
  inputs and opens itself again. It cannot be used in a forked process, so use \code{makeCluster}, not \code{mclapply}.
}
\usage{
rorqual_model(file, scenario = NULL, set = list(), fix = list())
rorqual_example(name = NULL)
}
\arguments{
  \item{file}{A model file, a bundled example's name, or a nested list of a file's keys; or an open model or a result, over whose own
    choices the others are laid, as they are by \code{update}. In a list and in \code{set}, a data frame or matrix may stand for
    the name of any table. Its row names count as a first column, unless it has a column of years or ages. Those of a data
    frame must not be row numbers, as subsetting leaves them. A yearly \code{ts} is a table by year, and a date stands for its year. A vector's
    names are read as ages or years, such as \code{3}, \code{age3} or \code{10+}, or else refused; only those of a lone number
    or of a pair such as \code{c(mean = , sd = )} are passed over. A message counts a table's rows by position, not by their names.
    \link{FLR}'s objects are taken too.}
  \item{scenario}{The name of one of its scenarios, or \code{"base"} for none.}
  \item{set}{A named list of keys to override. A dot reaches inside a key, as in \code{list(indices.cpue.use = FALSE)}.}
  \item{fix}{A named list of quantities to hold fixed. \code{NA} frees one that an earlier \code{fix} held.}
  \item{name}{A bundled model. With none, their names are returned.}
}
\value{
  \code{par} (the starting values), \code{fn}, \code{gr}, \code{he} and \code{report} as TMB has them, the bounds
  \code{lower} and \code{upper}, and the function \code{optimum}. The objective has the fit's weights, so its first call
  fits the model. \code{report(par)} gives every parameter and quantity on its natural scale, by default at the optimum.

  \code{rorqual_example} gives the path of a bundled model file.
}
\seealso{\code{\link{rorqual_fit}}}
\examples{
model <- rorqual_model(rorqual_example("area-iv"))
best <- nlminb(model$par, model$fn, model$gr, model$he, lower = model$lower, upper = model$upper)
model$report(best$par)$M
}
