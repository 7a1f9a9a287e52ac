# deploy/build makes the context: the static binary, and empty directories,
# which an image without a shell cannot make for itself.
FROM scratch
COPY root/ /
COPY --chown=65532:65532 owned/ /
USER 65532:65532
ENV PATH=/bin KMST_DATA=/data KMST_LISTEN=0.0.0.0:7460 KMST_SECRET_FILE=/keys/kmst.secret
# Clients, gossip, actors and Raft.
EXPOSE 7460 7461 7461/udp 7462 7463
HEALTHCHECK --interval=10s --timeout=6s --start-period=1m CMD ["kmst", "ready"]
ENTRYPOINT ["kmst"]
CMD ["node"]
