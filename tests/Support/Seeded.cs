using CsCheck;

// In this namespace, which holds every test, these are found before CsCheck's own.
namespace Sablefish.Bayes;

/// <summary>CsCheck seeds only a property's first case. These draw every case from one stream, so each run tries the same ones.</summary>
internal static class Seeded
{
    private const string Usual = "0000000000001";

    public static void Sample<T>(
        this Gen<T> gen,
        Action<T> assert,
        string seed = Usual,
        long iter = -1,
        int threads = -1
    ) => Check.Sample(new Stream<T>(gen, seed), assert, iter: iter, threads: threads);

    public static void Sample<T>(
        this Gen<T> gen,
        Func<T, bool> holds,
        string seed = Usual,
        long iter = -1,
        int threads = -1
    ) => Check.Sample(new Stream<T>(gen, seed), holds, iter: iter, threads: threads);

    public static void Sample<T1, T2>(
        this Gen<(T1, T2)> gen,
        Action<T1, T2> assert,
        string seed = Usual,
        long iter = -1,
        int threads = -1
    ) => Check.Sample(new Stream<(T1, T2)>(gen, seed), assert, iter: iter, threads: threads);

    public static void Sample<T1, T2>(
        this Gen<(T1, T2)> gen,
        Func<T1, T2, bool> holds,
        string seed = Usual,
        long iter = -1,
        int threads = -1
    ) => Check.Sample(new Stream<(T1, T2)>(gen, seed), holds, iter: iter, threads: threads);

    public static void Sample<T1, T2, T3>(
        this Gen<(T1, T2, T3)> gen,
        Action<T1, T2, T3> assert,
        string seed = Usual,
        long iter = -1,
        int threads = -1
    ) => Check.Sample(new Stream<(T1, T2, T3)>(gen, seed), assert, iter: iter, threads: threads);

    public static void Sample<T1, T2, T3>(
        this Gen<(T1, T2, T3)> gen,
        Func<T1, T2, T3, bool> holds,
        string seed = Usual,
        long iter = -1,
        int threads = -1
    ) => Check.Sample(new Stream<(T1, T2, T3)>(gen, seed), holds, iter: iter, threads: threads);

    public static void Sample<T1, T2, T3, T4>(
        this Gen<(T1, T2, T3, T4)> gen,
        Action<T1, T2, T3, T4> assert,
        string seed = Usual,
        long iter = -1,
        int threads = -1
    ) => Check.Sample(new Stream<(T1, T2, T3, T4)>(gen, seed), assert, iter: iter, threads: threads);

    public static Task SampleAsync<T>(
        this Gen<T> gen,
        Func<T, Task> assert,
        string seed = Usual,
        long iter = -1,
        int threads = -1
    ) => Check.SampleAsync(new Stream<T>(gen, seed), assert, iter: iter, threads: threads);

    private sealed class Stream<T>(Gen<T> gen, string seed) : Gen<T>
    {
        private readonly PCG random = PCG.Parse(seed);

        public override T Generate(PCG pcg, Size? min, out Size size)
        {
            lock (random)
                return gen.Generate(random, min, out size);
        }
    }
}
