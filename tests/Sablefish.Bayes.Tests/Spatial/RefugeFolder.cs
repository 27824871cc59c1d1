namespace Sablefish.Bayes.Tests.Spatial;

/// <summary>An invented stock that is no sablefish. One of its two areas is fished, and all its recruits settle in the other.</summary>
internal sealed class RefugeFolder : IDisposable
{
    public const string OwnKeys = """
        plus_age = 15
        sigma_R = 0.3
        first_moving_age = 2
        index_added_sd = 0
        priors.log_q = { kind = "normal", mean = 0, sd = 0.5 }
        """;

    private readonly ScratchFolder scratch = new();

    public RefugeFolder(string model = OwnKeys)
    {
        File.WriteAllText(Config, $"format = 1\nfamily = \"spatial\"\ndata = \"data\"\n[model]\n{model}\n");
        Directory.CreateDirectory(this["data"]);
        Write(
            "areas",
            "area,stock,region,recruit_share,s0_guess_t",
            "open,cod,north,0,10000",
            "refuge,cod,north,1,30000"
        );
        Write(
            "stocks",
            "stock,natural_mortality,steepness,weight_alpha,weight_beta,maturity_a50,maturity_a95",
            "cod,0.3,0.9,0.00001,3,3,5"
        );
        Grow(linf: 80);
        Write(
            "movement",
            "from,to,probability",
            "open,open,0.9",
            "open,refuge,0.1",
            "refuge,open,0.1",
            "refuge,refuge,0.9"
        );
        Write(
            "selectivity",
            "selectivity,form,parameter,value,prior_sd_log",
            "all,logistic_age,p1,1,0",
            "all,logistic_age,p2,0.1,0"
        );
        Write(
            "fleets",
            "fleet,kind,region,areas,selectivity",
            "otter,fishery,north,open,all",
            "survey,index,north,open refuge,all"
        );
        Write("catch", "year,fleet,dead_catch_t", "2001,otter,500", "2002,otter,600", "2003,otter,700");
        Survey(level: 100_000);
    }

    public string Config => this["config.toml"];

    public string this[string name] => scratch[name];

    public void Grow(int linf) =>
        Write(
            "growth",
            "stock,sex,first_year,linf_cm,kappa,sd_cm,length_age1_cm",
            $"cod,female,2001,{linf},0.4,5,20",
            $"cod,male,2001,{linf},0.4,5,20"
        );

    public void Survey(int level) =>
        Write("indices", "year,fleet,value,sd_log", $"2001,survey,{level},0.2", $"2003,survey,{level},0.2");

    public void Dispose() => scratch.Dispose();

    private void Write(string table, params string[] lines) =>
        File.WriteAllLines(this[$"data/{table}.csv"], lines);
}
