package org.rorqual.internal.model.capability;

/** An objective that is a joint density. A fit integrates out its random effects, for which it needs the shaped Hessian. */
public interface Marginal extends Shaped {}
