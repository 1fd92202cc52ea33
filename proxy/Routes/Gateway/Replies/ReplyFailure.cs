namespace Portolan.Proxy.Routes.Gateway;

/// <summary>What is wrong with a reply to a query.</summary>
internal enum ReplyFailure
{
    None,

    /// <summary>Its status is 400 or more.</summary>
    ErrorStatus,

    /// <summary>Its status is 200, but the document breaks off or ends in an error message.</summary>
    Broken,

    /// <summary>Its status is 200, but the endpoint truncated it at its row cap.</summary>
    RowCap,
}
