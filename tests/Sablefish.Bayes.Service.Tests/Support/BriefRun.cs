namespace Sablefish.Bayes.Service.Tests;

/// <summary>The small stock with too few draws to converge, and something for every kind of job that starts from a run.</summary>
internal static class BriefRun
{
    public const string Settings =
        SmallStock.Settings
        + """
            [cases.steep]
            model.priors.h = { a = 500, b = 100 }
            [sampler]
            chains = 2
            warmup = 40
            draws = 40
            max_tree_depth = 6
            [simulation]
            years = 12
            replicates = 2
            [objectives]
            target_year = 1996
            [procedures.gentle]
            rule.max_rate = 0.03
            [procedures.steady]
            rule = { kind = "ramp", max_rate = 0.05 }
            [scenarios.lean]
            simulation.recruitment = { times = 0.2, years = 5 }
            """;

    /// <summary>Returns the path of the finished run, of the model <c>low</c> alone.</summary>
    public static async Task<string> Finish(this Client client, params (string Name, string Value)[] fields)
    {
        string run = await client.Submit(Client.Stock(Settings, [("models", "low"), .. fields]));
        await client.Reaches(run, "finished");
        return run;
    }

    /// <summary>Returns the path of the finished job.</summary>
    public static async Task<string> Finish(this Client client, string path, string json)
    {
        string job = (await client.Post(path, json)).Is(202).Message.Headers.Location.ToString();
        await client.Reaches(job, "finished");
        return job;
    }

    public static string IdOf(string path) => path.Split('/')[^1];

    public static string FolderOf(this TestService service, string job) =>
        Path.Combine(service.Store, job.Replace("/api/v1/", ""));
}
