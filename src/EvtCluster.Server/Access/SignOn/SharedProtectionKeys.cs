using System.Xml.Linq;
using EvtCluster.Grains;
using EvtCluster.Storage.Documents;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace EvtCluster.Server.Access.SignOn;

/// <summary>
/// Keeps the keys that seal a sign-in under way in the store, so that one frontend can finish what another began.
/// They seal nothing else: a session is a random token.
/// </summary>
internal sealed class SharedProtectionKeys(DocumentStore store) : IXmlRepository
{
    private static readonly DocumentKind<string> Kind = new("protection-key");

    // The interface is synchronous. ASP.NET calls it at start and about once a day.
    public IReadOnlyCollection<XElement> GetAllElements() =>
        [.. store.ListAsync(Kind, new Selection()).GetAwaiter().GetResult().Select(key => XElement.Parse(key.Value))];

    public void StoreElement(XElement element, string friendlyName) =>
        store.CommitAsync(new Changes().Add(Kind, Names.NewId(), element.ToString())).GetAwaiter().GetResult();
}
