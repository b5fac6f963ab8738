namespace FabricRag;

/// <summary>What a <see cref="DomainException"/> means for the caller. The numbers are gRPC's.</summary>
public enum ErrorKind
{
    /// <summary>Another service failed in a way that it did not foresee.</summary>
    Internal = 13,

    /// <summary>The request is wrong, whatever the state of the system.</summary>
    InvalidArgument = 3,

    NotFound = 5,

    /// <summary>Someone must change a setting or the data before the request can succeed.</summary>
    FailedPrecondition = 9,

    Unauthenticated = 16,

    PermissionDenied = 7,

    /// <summary>A limit, a quota or a disk is used up.</summary>
    ResourceExhausted = 8,

    /// <summary>A concurrent change got in the way. Transient.</summary>
    Aborted = 10,

    /// <summary>A provider or stage is down. Transient.</summary>
    Unavailable = 14,

    /// <summary>Another service did not reply in time.</summary>
    DeadlineExceeded = 4,
}
