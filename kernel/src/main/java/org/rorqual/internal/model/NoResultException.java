package org.rorqual.internal.model;

/** The input is valid but gives no usable result. The message is written for the user. */
public final class NoResultException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public NoResultException(String message) {
        super(message);
    }
}
