package org.rorqual.internal.model;

import org.rorqual.internal.solve.NoCovarianceException;

/** The input is valid but gives no usable result. The message is written for the user. */
public final class NoResultException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public NoResultException(String message) {
        super(message);
    }

    public NoResultException(NoCovarianceException cause) {
        super(cause.getMessage(), cause);
    }
}
