# For conda and Binder, with the versions of requirements.lock. pip adds the rest of the lock.
name: recipnet
channels:
  - conda-forge
dependencies:
  - python=3.11
  - make
  - pip
  - ipykernel=7.4.0
  - ipython=9.19.1
  - ipywidgets=8.1.9
  - jupyter_client=8.10.0
  - jupyterlab=4.7.0
  - matplotlib=3.11.2
  - mpmath=1.3.0
  - nbformat=5.11.1
  - nbval=0.11.0
  - networkx=3.6.1
  - numpy=2.4.6
  - openpyxl=3.1.5
  - pandas=3.1.2
  - papermill=2.7.0
  - pytest=9.2.0
  - scipy=1.17.1
  - sympy=1.14.0
  - tqdm=4.70.2
  - pip:
      - -r requirements.lock
      - -e .
