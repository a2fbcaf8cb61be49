FROM golang:1.26.7-bookworm AS go

FROM python:3.12.14-slim-bookworm
COPY --from=go /usr/local/go /usr/local/go

# All that the kernel needs is under /opt, so a volume over the home folder hides none of it.
ENV GDKIT_DIR=/opt/gdkit/source \
    GDKIT_CACHE=/opt/gdkit/cache \
    GOCACHE=/opt/gdkit/go-build \
    GOPATH=/opt/gdkit/go \
    GOTOOLCHAIN=local \
    CGO_ENABLED=0 \
    SHELL=/bin/bash \
    PATH=/opt/gdkit/cache/lab/venv/bin:/opt/gdkit/go/bin:/usr/local/go/bin:$PATH

# Jupyter's terminal is a login shell, and /etc/profile resets its PATH.
RUN echo "export PATH='$PATH'" >/etc/profile.d/gdkit.sh \
    && useradd --uid 1000 --create-home --shell /bin/bash jovyan \
    && install -d -o jovyan -g jovyan /opt/gdkit
COPY --chown=1000:1000 . /opt/gdkit/source

USER 1000
WORKDIR /opt/gdkit/source
# A new container would compile Jupyter's Python again at each start. A file that does not compile is no fault.
RUN go install -buildvcs=false ./cmd/gdkit \
    && gdkit lab --install-only --jupyterhub \
    && { python -m compileall -qq /opt/gdkit/cache/lab/venv/lib || true; }

WORKDIR /home/jovyan
EXPOSE 8888
ENTRYPOINT ["/opt/gdkit/source/binder/start"]
CMD ["jupyter", "lab", "--ip=0.0.0.0", "--no-browser", "--LabApp.default_url=/lab/tree/gdkit-course/00-start-here.ipynb"]
