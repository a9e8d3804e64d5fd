FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
# true takes libtorch's CUDA build, for GPU workers.
ARG CUDA=false
WORKDIR /source
COPY . .
# The CUDA packages' libraries are readable by their owner alone, and the image runs as another user.
RUN dotnet publish src/EvtCluster.Cli -c Release -o /app -p:TorchCuda=$CUDA \
  && chmod -R a+rX /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH=/app:$PATH
# The image's own unprivileged user, by number so that Kubernetes can check it.
USER 1654
EXPOSE 5080
ENTRYPOINT ["/app/evt"]
CMD ["serve", "--urls", "http://0.0.0.0:5080"]
